import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import {
  compare,
  describe,
  fromJson,
  toJson,
  toJsonSchema,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { cast } from "../support/foreign.ts";
import { errorOf } from "../support/results.ts";

for (const bits of [32, 16, 8] as const) {
  const schema = s.int(`cast${bits}`);
  const [min, max] = [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1];

  suite(`int("cast${bits}")`, () => {
    it("is the bits of its width", () => {
      for (const value of [min, -1, 0, 1, max]) {
        const vector = [BigInt.asUintN(bits, BigInt(value))];
        assertEquals([
          unwrap(s.toVector(schema, value)),
          unwrap(s.fromVector(schema, vector)),
        ], [vector, value]);
      }
    });

    it("refuses a wider integer, and names the wide cast", () => {
      for (const integer of [2 ** bits, 2 ** 32, cast(-1)]) {
        const { kind, message } = errorOf(s.fromVector(schema, [integer]));
        assertEquals(kind, "invalid-value");
        assertStringIncludes(message, 'int("cast")');
      }
    });

    it("refuses a value out of its range", () => {
      for (const value of [min - 1, max + 1, 0.5, NaN]) {
        assertEquals(errorOf(s.encode(schema, value)).kind, "out-of-range");
      }
      assertEquals(errorOf(fromJson(schema, max + 1)).kind, "out-of-range");
    });

    it("has its range in JSON Schema, also under wider bounds", () => {
      for (const each of [schema, s.constrain(schema, { max: 2 ** 40 })]) {
        const { minimum, maximum } = toJsonSchema(each) as Record<
          string,
          unknown
        >;
        assertEquals([minimum, maximum], [min, max]);
      }
    });

    it("takes no bounds that leave it no value", () =>
      void assertThrows(
        () => s.constrain(schema, { min: max + 1 }),
        TypeError,
        "No int",
      ));

    it("needs format 5 of a description", () =>
      assertEquals(describe({ schema }).version, 5));

    it("cannot become the wide cast", () => {
      const [change] = compare(
        describe({ schema }),
        describe({ schema: s.int("cast") }),
      );
      assertEquals(change!.severity, "breaking");
    });
  });
}

suite("Go's zero time", () => {
  const YEAR_ONE = "0001-01-01T00:00:00.000Z";
  const COUNTS = {
    seconds: -62_135_596_800n,
    milliseconds: -62_135_596_800_000n,
    microseconds: -62_135_596_800_000_000n,
    nanoseconds: -6_795_364_578_871_345_152n,
  };
  for (const [unit, count] of Object.entries(COUNTS)) {
    it(`is the year 1 in ${unit}`, () => {
      const schema = s.date(unit as "seconds");
      assertEquals(
        unwrap(s.fromVector(schema, [cast(count)])).toISOString(),
        YEAR_ONE,
      );
      assertEquals(unwrap(s.toVector(schema, new Date(YEAR_ONE))), [
        cast(count),
      ]);
      assertEquals(
        unwrap(toJson(schema, unwrap(fromJson(schema, YEAR_ONE)))),
        YEAR_ONE,
      );
    });
  }

  const Time = s.date("nanoseconds");

  it("leaves its neighbours in 1754", () => {
    const vector = [cast(COUNTS.nanoseconds + 1n)];
    const time = unwrap(s.fromVector(Time, vector));
    assertEquals([time.getUTCFullYear(), unwrap(s.toVector(Time, time))], [
      1754,
      vector,
    ]);
  });

  it("keeps other times from being written as it", () => {
    for (
      const text of [
        "1754-08-30T22:43:41.128654848Z",
        "0001-01-01T00:00:00.000000001Z",
        "0001-01-01T00:00:01Z",
      ]
    ) {
      assertEquals(errorOf(fromJson(Time, text)).kind, "out-of-range");
    }
  });
});
