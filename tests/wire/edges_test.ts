// Fast paths at their cut-offs, and where further bytes look like more of the same.

import { compile } from "../../src/compile/mod.ts";
import { assertEquals } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import {
  pack,
  packInto,
  unpack,
  unpackAt,
  unwrap,
  type Vector,
} from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { UnpackStream } from "../../src/stream/mod.ts";
import { plainPack, plainUnpack } from "../support/plain_codec.ts";
import { errorOf, outcome } from "../support/results.ts";
import { collect, streamOf } from "../support/streams.ts";

const around = (...cutOffs: number[]) =>
  cutOffs.flatMap((n) => [n - 1, n, n + 1]);
const upTo = (count: number) => Array.from({ length: count + 1 }, (_, i) => i);

const LENGTHS = [
  ...upTo(130),
  ...around(256, 512, 1024, 1536, 2048, 4096, 16_384),
];
const COUNTS = [...upTo(24), ...around(32, 64, 128, 256, 1024)];
const INTEGERS = [7, 14, 21, 28, 30, 31, 32, 35, 42, 49, 53, 56, 63]
  .flatMap((bits) => [-1n, 0n, 1n].map((step) => 2n ** BigInt(bits) + step));

const KINDS: [s.Schema<unknown, never>, Vector[0]][] = [
  [s.u64, 0n],
  [s.u64, 300n],
  [s.u64, 2n ** 32n - 1n],
  [s.u64, 2n ** 64n - 1n],
  [s.string, ""],
  [s.string, "text"],
  [s.string, "né €"],
  [s.bytes, new Uint8Array(0)],
  [s.bytes, Uint8Array.of(2, 1, 2)],
];

function assertLikePlain(vector: Vector) {
  const bytes = plainPack(vector);
  assertEquals(unwrap(pack(vector)), bytes);
  const target = new Uint8Array(bytes.length);
  assertEquals([unwrap(packInto(vector, target)), target], [
    bytes.length,
    bytes,
  ]);
  for (
    const options of [{}, { integers: "number" }, {
      copy: true,
      canonical: true,
    }] as const
  ) {
    for (const input of [bytes, bytes.subarray(0, -1)]) {
      assertEquals(
        outcome(unpack(input, options)),
        plainUnpack(input, options),
      );
    }
  }
}

describe("fast paths", () => {
  it("agree with the plain codec around each length", () => {
    for (const length of LENGTHS) {
      for (
        const item of [
          "a".repeat(length),
          "é".padEnd(length - 1, "a"),
          "é".padStart(length - 1, "a"),
          new Uint8Array(length),
        ]
      ) {
        assertLikePlain([item]);
        assertLikePlain(Array(length > 2049 ? 2 : 17).fill(item));
      }
    }
  });

  it("agree with the plain codec around each width of integer", () => {
    for (const value of INTEGERS) {
      for (const count of [1, 17]) {
        const vector = Array(count).fill(value);
        assertLikePlain(vector);
        if (value < 2n ** 53n) {
          assertEquals(unwrap(pack(vector.map(Number))), plainPack(vector));
        }
      }
    }
  });

  it("agree with the plain codec where kinds alternate", () => {
    for (const value of INTEGERS) {
      for (const other of ["text", "né", Uint8Array.of(1)]) {
        assertLikePlain(Array(12).fill([other, value]).flat());
        assertLikePlain(Array(12).fill([value, other]).flat());
      }
    }
  });

  it("stop at the count, though more elements of the kind follow", async () => {
    for (const [, item] of KINDS) {
      const more = plainPack(Array(40).fill(item)).subarray(1);
      for (const count of COUNTS) {
        const vector = Array(count).fill(item);
        const bytes = plainPack(vector);
        const followed = concat([bytes, more]);
        assertEquals(unwrap(unpackAt(followed, 0)), {
          vector,
          end: bytes.length,
        });
        assertEquals(errorOf(unpack(followed)).offset, bytes.length);
        const items = await collect(
          streamOf([followed]).pipeThrough(new UnpackStream()),
        );
        assertEquals(unwrap(items[0]!), vector);
      }
    }
  });

  it("stop at the end of a nested vector, though more elements of the kind follow", () => {
    for (const [schema, item] of KINDS) {
      const Plain = s.record({
        list: s.array(schema),
        inner: s.record({ a: schema }),
        next: schema,
      });
      for (
        const [Outer, count] of [Plain, compile(Plain)].flatMap((Outer) =>
          COUNTS.map((count) => [Outer, count] as const)
        )
      ) {
        const list = plainPack(Array(count).fill(item));
        const inner = plainPack([item]);
        const read = (...parts: Uint8Array[]) =>
          s.decode(Outer, plainPack([...parts, item]));
        assertEquals(unwrap(read(list, inner)), {
          list: Array(count).fill(item),
          inner: { a: item },
          next: item,
        });
        for (const cut of [1, 2]) {
          assertEquals(
            errorOf(read(list.subarray(0, -cut), inner)).kind,
            "truncated",
          );
          assertEquals(
            errorOf(read(list, inner.subarray(0, -cut))).kind,
            "truncated",
          );
        }
      }
    }
  });
});
