import {
  assert,
  assertEquals,
  assertLess,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { crowded } from "../support/crowded_keys.ts";
import { withReplaced } from "../support/replaced.ts";
import { errorOf } from "../support/results.ts";

// deno-lint-ignore no-explicit-any
type Any = s.Schema<any, any>;

const times = <T>(length: number, make: (i: number) => T) =>
  Array.from({ length }, (_, i) => make(i));

/** Through arrays, since building the Map or the Set to send would be the slow part. */
function readAll(key: Any, keys: unknown[]) {
  const items = unwrap(s.toVector(s.array(key), keys));
  const pairs = items.flatMap((item) => [item, 1n]);
  return [
    s.fromVector(s.map(key, s.bool), pairs),
    s.fromVector(s.set(key), items),
    ...key === s.string ? [s.fromVector(s.dict(s.bool), pairs)] : [],
  ];
}

function assertRefused(key: Any, keys: unknown[], before: number) {
  for (const result of readAll(key, keys)) {
    const { kind, path } = errorOf(result);
    assertEquals(kind, "invalid-value");
    assertLess(path[0], before);
  }
}

const withClock = <T>(now: () => number, run: () => T) =>
  withReplaced(globalThis, "performance", { now }, run);

describe("keys", () => {
  it("that crowd V8's tables are refused early, on every engine", () => {
    assertRefused(s.u64, crowded.v8Bigints(8192), 200);
    assertRefused(
      s.i64("compact"),
      crowded.v8Bigints(8192).filter((key) => key < 2n ** 63n).map((key) =>
        -key
      ),
      200,
    );
    assertRefused(s.int("compact"), crowded.v8Integers(8192), 200);
    assertRefused(s.float("compact"), crowded.v8Floats(8192), 200);
  });

  it("that crowd are refused behind honest ones too", () => {
    assertRefused(
      s.u64,
      [...times(20_000, BigInt), ...crowded.v8Bigints(8192)],
      22_000,
    );
  });

  it("that crowd workerd's or Bun's tables are refused on every engine, with no clock", () =>
    withClock(() => 0, () => {
      assertRefused(s.uint, crowded.workerdIntegers(512), 200);
      assertRefused(s.int("compact"), crowded.workerdNegatives(512), 200);
      assertRefused(s.float("compact"), crowded.workerdFloats(512), 200);
      assertRefused(s.u64, crowded.workerdBigints(512), 200);
      assertRefused(s.uint, crowded.bunIntegers(512), 200);
      assertRefused(s.float("compact"), crowded.bunFloats(512), 200);
    }));

  const Huge = s.transform(s.uint, {
    decode: (n) => BigInt(n + 1) << 64n,
    encode: (n) => Number(n >> 64n) - 1,
  });
  const indexes = times(8192, (i) => `${i * 65_536}`);

  it("that share a crude hash are refused, with no clock", () =>
    withClock(() => 0, () => {
      const cases: [Any, unknown[], number][] = [
        [s.string, indexes, 4300],
        [Huge, times(8192, (i) => BigInt(i + 1) << 64n), 2600],
        [s.string, times(1000, (i) => `${1000 + i}`.padEnd(2 ** 14)), 900],
      ];
      for (const [key, keys, before] of cases) {
        for (const result of readAll(key, keys).slice(0, 2)) {
          assertLess(errorOf(result).path[0], before);
        }
      }
    }));

  it("that crowd can be opened as the message says", () => {
    const pairs = indexes.flatMap((key) => [key, 1]);
    assertStringIncludes(
      errorOf(s.fromVector(s.set(s.string), indexes)).message,
      "read a set as an array, and a map as a record with a flat rest",
    );
    assertEquals(unwrap(s.fromVector(s.array(s.string), indexes)), indexes);
    const Entry = s.record({ key: s.string, value: s.uint });
    const Entries = s.record({
      entries: s.rest(s.array(Entry), { flat: true }),
    });
    assertEquals(
      unwrap(s.fromVector(Entries, pairs)).entries,
      indexes.map((key) => ({ key, value: 1 })),
    );
  });

  it("that are slow for an unknown reason are refused, but only after 500 ms", () => {
    // Each reading of this clock takes 1 ms, as if every lookup were slow.
    let time = 0;
    const words = (count: number) =>
      s.toVector(s.array(s.string), times(count, (i) => `k${i}`));
    withClock(() => time++, () => {
      assert(s.fromVector(s.set(s.string), unwrap(words(2000))).ok);
      time = 0;
      assertEquals(
        errorOf(s.fromVector(s.set(s.string), unwrap(words(40_000)))).kind,
        "invalid-value",
      );
      assertLess(500, time);
    });
  });

  it("that are honest are taken however often the machine pauses", () => {
    let readings = 0;
    const pausing = () => 1000 * Math.floor(readings++ / 5);
    assert(
      withClock(pausing, () => readAll(s.string, times(20_000, (i) => `k${i}`)))
        .every(({ ok }) => ok),
    );
  });

  it("that are long and share a prefix are never refused", () => {
    for (
      const [count, length] of [[500, 8000], [5000, 300], [
        200,
        20_000,
      ]] as const
    ) {
      const keys = times(count, (i) => "x".repeat(length) + (100_000 + i));
      assert(readAll(s.string, keys).every(({ ok }) => ok), `${length}`);
    }
  });

  it("that are long objects are compared whole", () => {
    const Boxed = s.transform(s.string, {
      decode: (text) => ({ text }),
      encode: ({ text }) => text,
    });
    const keys = [0, 8191, 8192, 8193, 16_384].map((length) =>
      "x".repeat(length)
    );
    assertEquals(unwrap(s.fromVector(s.set(Boxed), keys)).size, keys.length);
    for (const key of keys) {
      assertEquals(errorOf(s.fromVector(s.set(Boxed), [...keys, key])).path, [
        keys.length,
      ]);
    }
  });

  it("that occur naturally are never refused", () => {
    const count = 10_000;
    for (const step of [1, 1000, 1024, 2 ** 16, 86_400_000, 2 ** 32]) {
      const numbers = times(count, (i) => i * step);
      const cases: [Any, unknown[]][] = [
        [s.uint, numbers],
        [s.float("compact"), numbers.map((n) => n / 64 - 7)],
        [s.u64, numbers.map((n) => BigInt(n) << 18n)],
        [s.date("compact"), numbers.map((n) => new Date(n))],
        [s.string, numbers.slice(0, 3000).map(String)],
      ];
      for (const [key, keys] of cases) {
        assert(readAll(key, keys).every(({ ok }) => ok), `${keys[1]}`);
      }
    }
  });
});
