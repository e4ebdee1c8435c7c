import fc from "fast-check";
import type { UnpackOptions, Vector } from "../../mod.ts";
import type { DecodeOptions } from "../../src/schema/mod.ts";
import { plainPack, plainVarint } from "./plain_codec.ts";

export const seeded = (numRuns = 200) => ({ seed: 20261220, numRuns });

/** Every width is as likely as every other. */
export const uint64 = fc.integer({ min: 1, max: 64 })
  .chain((bits) => fc.bigInt({ min: 0n, max: 2n ** BigInt(bits) - 1n }));

const tricky = fc.constantFrom(..."a\0\x01\x7féя€\ufeff\ufffd😀");

export const text = fc.oneof(
  { arbitrary: fc.string(), weight: 4 },
  { arbitrary: fc.string({ unit: "binary" }), weight: 2 },
  { arbitrary: fc.string({ unit: tricky, maxLength: 12 }), weight: 2 },
  {
    arbitrary: fc.string({ unit: tricky, maxLength: 100, size: "max" }),
    weight: 1,
  },
);

export const blob = fc.oneof(
  { arbitrary: fc.uint8Array(), weight: 6 },
  { arbitrary: fc.uint8Array({ maxLength: 400, size: "max" }), weight: 1 },
);

const variant = fc.oneof(uint64, text, blob);

/** Long enough, and alike enough, for the fast paths. */
const run = fc.oneof(
  ...[
    fc.bigInt({ min: 0n, max: 17_000n }),
    uint64,
    fc.bigInt({ min: 2n ** 55n, max: 2n ** 64n - 1n }),
    fc.string(),
    text,
    blob,
  ].map((item) => fc.array<Vector[0]>(item, { maxLength: 40, size: "max" })),
);

export const vector: fc.Arbitrary<Vector> = fc.oneof(
  fc.array(variant),
  fc.array(run, { maxLength: 3 }).map((runs) => runs.flat()),
);

export const options: fc.Arbitrary<UnpackOptions> = fc.record({
  integers: fc.constantFrom("bigint", "number"),
  copy: fc.boolean(),
  invalidUtf8: fc.constantFrom("error", "replace", "bytes"),
  canonical: fc.boolean(),
  maxElements: fc.constantFrom(5, 200, 2 ** 18, Infinity),
}, { requiredKeys: ["maxElements"], noNullPrototype: true });

export const schemaOptions: fc.Arbitrary<DecodeOptions> = fc.record({
  copy: fc.boolean(),
  invalidUtf8: fc.constantFrom("error", "replace"),
  canonical: fc.boolean(),
  exact: fc.boolean(),
  maxElements: fc.constantFrom(2 ** 18, 2 ** 18, 3, 12),
  maxDepth: fc.constantFrom(64, 64, 64, 0, 1, 2),
}, { requiredKeys: ["maxElements"], noNullPrototype: true });

/** A valid message in which one varint is longer than it needs to be. */
const padded = fc.tuple(vector, fc.nat(100), fc.integer({ min: 1, max: 8 }))
  .map(([vector, which, extra]) =>
    plainPack(vector, (value) => {
      const size = plainVarint(value).length;
      return plainVarint(value, which-- ? size : Math.min(9, size + extra));
    })
  );

const edgeByte = fc.oneof(
  fc.constantFrom(0, 1, 2, 3, 0x7f, 0x80, 0xbf, 0xc0, 0xed, 0xf4, 0xfe, 0xff),
  fc.nat(255),
);

export const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(99_999)),
    remove: fc.constantFrom(1, 1, 0, 2, Infinity),
    insert: fc.array(edgeByte, { maxLength: 2 }),
  }),
  { maxLength: 3 },
);

export function damage(
  bytes: Uint8Array,
  changes: { at: number; remove: number; insert: number[] }[],
) {
  const result = [...bytes];
  for (const { at, remove, insert } of changes) {
    result.splice(at % (result.length + 1), remove, ...insert);
  }
  return Uint8Array.from(result);
}

/** Valid, padded, damaged and arbitrary bytes. */
export const anyBytes = fc.oneof(
  {
    arbitrary: fc.tuple(vector, edits)
      .map(([vector, changes]) => damage(plainPack(vector), changes)),
    weight: 4,
  },
  { arbitrary: padded, weight: 1 },
  {
    arbitrary: fc.array(edgeByte).map((bytes) => Uint8Array.from(bytes)),
    weight: 1,
  },
);
