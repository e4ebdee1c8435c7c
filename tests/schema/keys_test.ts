import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import process from "node:process";
import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { crowded } from "../support/crowded_keys.ts";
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

describe("keys", () => {
  it("that crowd V8's tables are refused early, on every engine", () => {
    assertRefused(s.u64, crowded.v8Bigints(8192), 200);
    assertRefused(
      s.i64,
      crowded.v8Bigints(8192).filter((key) => key < 2n ** 63n).map((key) =>
        -key
      ),
      200,
    );
    assertRefused(s.int, crowded.v8Integers(8192), 200);
    assertRefused(s.float, crowded.v8Floats(8192), 200);
  });

  it("that crowd are refused behind honest ones too", () => {
    assertRefused(
      s.u64,
      [...times(20_000, BigInt), ...crowded.v8Bigints(8192)],
      22_000,
    );
  });

  if (process.versions.bun) {
    it("that crowd Bun's tables are refused", () => {
      assertRefused(s.uint, crowded.bunIntegers(2048), 2048);
    });
  }

  it("that occur naturally are never refused", () => {
    const count = 10_000;
    for (const step of [1, 1000, 1024, 2 ** 16, 86_400_000, 2 ** 32]) {
      const numbers = times(count, (i) => i * step);
      const cases: [Any, unknown[]][] = [
        [s.uint, numbers],
        [s.float, numbers.map((n) => n / 64 - 7)],
        [s.u64, numbers.map((n) => BigInt(n) << 18n)],
        [s.date, numbers.map((n) => new Date(n))],
        [s.string, numbers.slice(0, 3000).map(String)],
      ];
      for (const [key, keys] of cases) {
        assert(readAll(key, keys).every(({ ok }) => ok), `${keys[1]}`);
      }
    }
    assert(
      readAll(s.string, times(200, (i) => `${i}`.padEnd(20_000))).every((
        { ok },
      ) => ok),
    );
  });
});
