// What decode gives and encode writes again holds all that it held, or the encode is refused.

import { assertEquals, assertLess, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import {
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { seeded, uint64 } from "../support/arbitraries.ts";
import { cast } from "../support/foreign.ts";
import { errorOf } from "../support/results.ts";
import { grown } from "../support/schema_edits.ts";
import { anySchema } from "../support/schemas.ts";
import { valuesOf } from "../support/values.ts";

suite("a rewrite", () => {
  it("by an older schema of any kind gives the bytes that a newer one wrote", () => {
    const count = { kept: 0, refused: 0 };
    fc.assert(
      fc.property(anySchema, fc.nat(), ({ schema }, seed) => {
        const older = describe({ T: schema });
        const Newer = unwrap(fromDescription(grown(older, seed))).T!;
        for (const value of fc.sample(valuesOf(Newer), { seed, numRuns: 4 })) {
          const stored = unwrap(s.encode(Newer, value));
          for (
            const [reader, writer] of [[schema, compile(schema)], [
              compile(schema),
              schema,
            ]]
          ) {
            const read = unwrap(s.decode(reader!, stored));
            const again = s.encode(writer!, read);
            if (again.ok) assertEquals(again.value, stored);
            else {
              assertStringIncludes(JSON.stringify(older), '"graph"');
              assertStringIncludes(again.error.message, "may be positions");
              count.refused++;
            }
            const known = unwrap(
              s.encode(writer!, read, { keepUnknown: false }),
            );
            if (known.length < stored.length) count.kept++;
          }
        }
      }),
      seeded(400),
    );
    assertLess(500, count.kept);
    assertLess(0, count.refused);
  });
});

suite("a time with digits below the millisecond", () => {
  const Nanos = s.date("nanoseconds");
  const read = (count: bigint) => unwrap(s.fromVector(Nanos, [cast(count)]));

  it("is the Date that holds it, and is written back whole, in JSON too", () =>
    fc.assert(
      fc.property(
        uint64,
        fc.constantFrom(1000n, 1_000_000n),
        (bits, perMillisecond) => {
          const Time = s.date(
            perMillisecond === 1000n ? "microseconds" : "nanoseconds",
          );
          const count = BigInt.asIntN(63, bits);
          const date = unwrap(s.fromVector(Time, [cast(count)]));
          const rest = count - BigInt(date.getTime()) * perMillisecond;
          assertEquals([rest >= 0n, rest < perMillisecond], [true, true]);
          for (
            const each of [
              date,
              unwrap(fromJson(Time, unwrap(toJson(Time, date)))),
            ]
          ) {
            assertEquals(unwrap(s.toVector(Time, each)), [cast(count)]);
          }
        },
      ),
      seeded(),
    ));

  it("loses them once it is changed", () => {
    const date = read(1_700_000_000_123_456_789n);
    date.setTime(5);
    assertEquals(unwrap(s.toVector(Nanos, date)), [5_000_000n]);
  });

  it("is a key of its own", () => {
    const keys = [1_000_001n, 1_000_002n];
    const Times = s.set(Nanos);
    assertEquals(
      unwrap(s.toVector(Times, unwrap(s.fromVector(Times, keys)))),
      keys,
    );
  });
});

suite("an integer in a json field", () => {
  it("is refused if a number would change its digits", () => {
    for (
      const digits of [
        "9007199254740993",
        "-9007199254740993",
        "18446744073709551616",
        "1".repeat(30),
      ]
    ) {
      const error = errorOf(s.fromVector(s.json, [`{"id":[${digits}]}`]));
      assertEquals([error.kind, "value" in error && error.value], [
        "overflow",
        BigInt(digits),
      ]);
      assertStringIncludes(error.message, "read the field as a string");
    }
  });

  it("opens as a string, as that message says", () =>
    assertEquals(
      unwrap(s.fromVector(s.string, ["9007199254740993"])),
      "9007199254740993",
    ));

  it("is taken if JavaScript prints it so, or it is no integer", () => {
    for (
      const text of [
        "9007199254740992",
        "18446744073709552000",
        `1${"0".repeat(30)}`,
        "9007199254740993.5",
        '"9007199254740993"',
      ]
    ) {
      assertEquals(unwrap(s.fromVector(s.json, [text])), JSON.parse(text));
    }
  });
});
