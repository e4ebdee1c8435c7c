import {
  assert,
  assertEquals,
  assertLess,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unpack, unwrap } from "../../mod.ts";
import { DecodeStream, EncodeStream } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  type LengthPrefix,
  PackStream,
  UnpackStream,
} from "../../src/stream/mod.ts";
import { ChunkDecoder } from "../../src/stream/chunk_decoder.ts";
import { messagesBehind } from "../../src/stream/frames.ts";
import { readAsVector } from "../../src/stream/framing.ts";
import { PREFIXES } from "../../src/stream/length_prefix.ts";
import { STREAM_DEFAULTS } from "../../src/stream/options.ts";
import type { Scanner } from "../../src/stream/scanner.ts";
import { damage, edits, seeded, vector } from "../support/arbitraries.ts";
import { packed } from "../support/foreign.ts";
import { fromHex, toHex } from "../support/hex.ts";
import { errorOf } from "../support/results.ts";
import {
  chunkSizes,
  collect,
  cut,
  endless,
  spySource,
  streamOf,
} from "../support/streams.ts";

/** The prefix of a message of 300 bytes, as Go's encoding/binary and the format's table give it. */
const THREE_HUNDRED: Record<LengthPrefix, string> = {
  u16be: "012c",
  u16le: "2c01",
  u32be: "0000012c",
  u32le: "2c010000",
  leb128: "ac02",
  varsizedint: "812c",
};
const NAMES = Object.keys(THREE_HUNDRED) as LengthPrefix[];

type Options = ConstructorParameters<typeof UnpackStream<"bigint">>[0];

const read = (chunks: Iterable<Uint8Array>, options: Options) =>
  collect(streamOf(chunks).pipeThrough(new UnpackStream(options)));

const write = (vectors: unknown[], lengthPrefix: LengthPrefix) =>
  collect(
    (streamOf(vectors) as ReadableStream).pipeThrough(
      new PackStream({ lengthPrefix }),
    ),
  );

/** The last item of a stream that starts with a good frame. */
async function lastError(hex: string, options: Options) {
  const [good] = await write([[7]], options!.lengthPrefix!);
  const [first, last, more] = await read(
    [concat([good!, fromHex(hex)])],
    options,
  );
  assertEquals([first, more], [{ ok: true, value: [7n] }, undefined]);
  const { kind, offset, message } = errorOf(last!);
  return { kind, offset: offset - good!.length, message };
}

describe("lengthPrefix", () => {
  for (const lengthPrefix of NAMES) {
    const values = [new Uint8Array(296)];
    const frame = concat([
      fromHex(THREE_HUNDRED[lengthPrefix]),
      packed(...values),
    ]);

    it(`writes ${lengthPrefix}`, async () => {
      assertEquals(await write([values], lengthPrefix), [frame]);
    });

    it(`reads ${lengthPrefix}, which maxBytes does not count`, async () => {
      const items = await read([frame, frame], { lengthPrefix, maxBytes: 300 });
      assertEquals(items.map(unwrap), [values, values]);
    });
  }

  it("reads what it wrote", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(vector),
        fc.constantFrom(...NAMES),
        chunkSizes,
        fc.boolean(),
        async (vectors, lengthPrefix, sizes, copy) => {
          const bytes = concat(await write(vectors, lengthPrefix));
          assertEquals(
            await read(cut(bytes, sizes), { lengthPrefix, copy }),
            vectors.map((each) => unpack(packed(...each))),
          );
        },
      ),
      seeded(60),
    ));

  it("gives the same items for damaged bytes in any chunks", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(vector, { minLength: 1 }),
        fc.constantFrom(...NAMES),
        edits,
        chunkSizes,
        async (vectors, lengthPrefix, changes, sizes) => {
          const bytes = damage(
            concat(await write(vectors, lengthPrefix)),
            changes,
          );
          assertEquals(
            await read(cut(bytes, sizes), { lengthPrefix }),
            await read([bytes], { lengthPrefix }),
          );
        },
      ),
      seeded(150),
    ));

  const FAULTS: [string, Options, string, string, number, string][] = [
    [
      "spare bytes",
      { lengthPrefix: "u16be" },
      "0004 010007 00",
      "trailing-bytes",
      5,
      "follows the vector",
    ],
    [
      "an empty frame",
      { lengthPrefix: "u16be" },
      "0000 0003 010007",
      "truncated",
      2,
      "its frame is empty",
    ],
    [
      "an overrun",
      { lengthPrefix: "u16be" },
      "0002 0100 07",
      "truncated",
      4,
      "overruns its frame",
    ],
    [
      "a cut frame",
      { lengthPrefix: "u16be" },
      "0003 0100",
      "truncated",
      2,
      "frame needs 3 bytes",
    ],
    [
      "a cut prefix",
      { lengthPrefix: "u32le" },
      "0300",
      "truncated",
      0,
      "length prefix needs 4 bytes",
    ],
    [
      "a cut leb128",
      { lengthPrefix: "leb128" },
      "80",
      "truncated",
      0,
      "length prefix needs",
    ],
    [
      "the wrong byte order",
      { lengthPrefix: "u32le" },
      "00000003 010007",
      "limit-exceeded",
      0,
      "is lengthPrefix right?",
    ],
    [
      "the largest length",
      { lengthPrefix: "u32be" },
      "ffffffff",
      "limit-exceeded",
      0,
      "length 4294967295",
    ],
    [
      "one byte too many",
      { lengthPrefix: "u16be", maxBytes: 3 },
      "0004",
      "limit-exceeded",
      0,
      "maxBytes (3)",
    ],
    [
      "a huge leb128",
      { lengthPrefix: "leb128" },
      "ffffffffffffffffff01",
      "overflow",
      0,
      "2^53-1",
    ],
    [
      "an endless leb128",
      { lengthPrefix: "leb128" },
      "80".repeat(20),
      "overflow",
      0,
      "ten bytes",
    ],
    [
      "a huge varsizedint",
      { lengthPrefix: "varsizedint" },
      "ff".repeat(9),
      "overflow",
      0,
      "2^53-1",
    ],
    [
      "a padded leb128",
      { lengthPrefix: "leb128", canonical: true },
      "8300 010007",
      "non-canonical",
      0,
      "padded",
    ],
    [
      "a padded varsizedint",
      { lengthPrefix: "varsizedint", canonical: true },
      "8003 010007",
      "non-canonical",
      0,
      "padded",
    ],
  ];
  for (const [name, options, hex, kind, offset, words] of FAULTS) {
    it(`ends the stream at ${name}`, async () => {
      const error = await lastError(hex, options);
      assertEquals([error.kind, error.offset], [kind, offset]);
      assertStringIncludes(error.message, words);
    });
  }

  it("refuses a long frame before any more is read", async () => {
    const source = spySource(
      endless(fromHex("01000000"), new Uint8Array(1000)),
    );
    const items = await collect(
      source.stream.pipeThrough(new UnpackStream({ lengthPrefix: "u32be" })),
    );
    await source.cancelled;
    assertEquals(errorOf(items[0]!).kind, "limit-exceeded");
    assertLess(source.pulls, 4);
  });

  it("holds memory for the bytes present, and moves them seldom", () => {
    let scanner!: Scanner;
    const framing = messagesBehind(PREFIXES.u32be, readAsVector);
    const decoder = new ChunkDecoder(
      STREAM_DEFAULTS,
      (given) => framing(scanner = given),
    );
    const buffers = new Set<Uint8Array>();
    for (const byte of concat([fromHex("00800000"), new Uint8Array(20_000)])) {
      assertEquals([...decoder.write(Uint8Array.of(byte))], []);
      buffers.add(scanner.reader.source);
    }
    assertLess(
      [...buffers].reduce((sum, { length }) => sum + length, 0),
      100_000,
    );
  });

  it("writes the longest message that it can count", async () => {
    const [frame] = await write([[new Uint8Array(65_530)]], "u16be");
    assertEquals([toHex(frame!.subarray(0, 2)), frame!.length], [
      "ffff",
      65_537,
    ]);
  });

  it("delivers the earlier frames, and then refuses a longer message", async () => {
    const frames: Uint8Array[] = [];
    const error = await assertRejects(async () => {
      const source = streamOf([new Uint8Array(1), new Uint8Array(65_531)]);
      for await (
        const frame of source.pipeThrough(
          new EncodeStream(s.bytes, { lengthPrefix: "u16le" }),
        )
      ) {
        frames.push(frame);
      }
    }, Error);
    const { kind, path } = error.cause as s.SchemaEncodeError;
    assertEquals([frames, kind, path], [
      [fromHex("0400 01020100")],
      "out-of-range",
      [],
    ]);
  });

  it("gives a schema's errors a path, and an offset that counts the prefixes", async () => {
    const Point = s.record({ x: s.uint });
    for (
      const [hex, fault] of [
        ["0003 010100", ["type-mismatch", 8, ["x"]]],
        ["ffff", ["limit-exceeded", 5, []]],
        ["0004 010007 00", ["trailing-bytes", 10, []]],
      ] as const
    ) {
      const [first, last] = await collect(
        streamOf([fromHex(`0003 010007 ${hex}`)]).pipeThrough(
          new DecodeStream(Point, { lengthPrefix: "u16be", maxBytes: 100 }),
        ),
      );
      const { kind, offset, path } = errorOf(last!);
      assertEquals(
        [unwrap(first!), [kind, offset, path]],
        [{ x: 7 }, fault] as unknown,
      );
    }
  });

  it("is named by a stream that lacks it", async () => {
    const [item] = await collect(
      streamOf([fromHex("00000003 010007")]).pipeThrough(
        new DecodeStream(s.uint),
      ),
    );
    assertStringIncludes(errorOf(item!).message, "see lengthPrefix");
  });

  it("refuses any other name", async () => {
    for (const lengthPrefix of ["u32", "toString", 4, null] as never[]) {
      const [item] = await read([], { lengthPrefix });
      assertEquals(errorOf(item!).kind, "invalid-input");
      const error = await assertRejects(() => write([[]], lengthPrefix), Error);
      assert(error.message.includes("one of u16be, u16le"), error.message);
    }
  });
});
