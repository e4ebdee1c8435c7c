import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { plainPack } from "../support/plain_codec.ts";
import { boom, errorOf } from "../support/results.ts";

// deno-lint-ignore no-explicit-any
type Any = s.Schema<any, any>;

const LENGTH = { minLength: 1, maxLength: 2 };

// deno-fmt-ignore
const CASES: [Any, object, good: unknown[], bad: [unknown, string][]][] = [
  [s.uint, { min: 1, max: 99 }, [1, 99], [[0, "min (1)"], [100, "value 100"]]],
  [s.int("compact"), { min: -1 }, [-1, 2 ** 52], [[-2, "min (-1)"]]],
  [s.u64, { max: 2n ** 63n }, [2n ** 63n], [[2n ** 63n + 1n, "9223372036854775809"]]],
  [s.i64("compact"), { min: 0 }, [0n], [[-1n, "min (0)"]]],
  [s.float("compact"), { min: 0 }, [-0, Infinity], [[-1e-300, "min (0)"], [NaN, "fails min"]]],
  [s.string, LENGTH, ["a", "😀😀", "é😀"], [["", "minLength (1)"], ["a😀b", "length 3"], ["😀😀😀", "maxLength (2)"]]],
  [s.string, { minLength: 2 }, ["ab", "a😀"], [["😀", "length 1"]]],
  [s.bytes, LENGTH, [new Uint8Array(2)], [[new Uint8Array(3), "length 3"]]],
  [s.array(s.uint), LENGTH, [[1, 2]], [[[], "length 0"], [[1, 2, 3], "length 3"]]],
  [s.set(s.uint), LENGTH, [new Set([1, 2])], [[new Set([1, 2, 3]), "length 3"]]],
  [s.map(s.uint, s.uint), LENGTH, [new Map([[1, 1], [2, 2]])], [[new Map(), "length 0"]]],
  [s.dict(s.uint), LENGTH, [{ a: 1, b: 2 }], [[{ a: 1, b: 2, c: 3 }, "length 3"]]],
];

describe("constrain", () => {
  it("holds in both directions, compiled too, and leaves the bytes as they are", () => {
    for (const [inner, bounds, good, bad] of CASES) {
      const [Free, Bounded] = [
        s.record({ a: inner }),
        s.record({ a: s.constrain(s.doc(inner, "A"), bounds) }),
      ];
      for (const schema of [Bounded, compile(Bounded)]) {
        for (const a of good) {
          assertEquals(s.encode(schema, { a }), s.encode(Free, { a }));
          assertEquals(
            unwrap(s.decode(schema, unwrap(s.encode(Free, { a })))),
            { a },
          );
        }
        for (const [a, words] of bad) {
          for (
            const error of [
              errorOf(s.encode(schema, { a })),
              errorOf(s.decode(schema, unwrap(s.encode(Free, { a })))),
            ]
          ) {
            assertEquals([error.kind, error.path], ["invalid-value", ["a"]]);
            assertStringIncludes(error.message, words);
          }
        }
      }
    }
  });

  it("refuses a long collection before it reads an item", () => {
    const Short = s.constrain(s.array(s.refine(s.uint, boom)), {
      maxLength: 1,
    });
    for (const schema of [Short, compile(Short)]) {
      assertStringIncludes(
        errorOf(s.decode(schema, plainPack([1, 2]))).message,
        "maxLength",
      );
    }
  });

  it("throws for a bound that cannot hold", () => {
    for (
      const [schema, bounds] of [
        [s.uint, { min: 2, max: 1 }],
        [s.uint, { max: -1 }],
        [s.uint, { min: 0.5 }],
        [s.uint, { maxLength: 1 }],
        [s.uint, { min: 1n }],
        [s.u64, { min: 2n ** 64n }],
        [s.float("compact"), { min: NaN }],
        [s.string, { max: 1 }],
        [s.string, { maxlength: 1 }],
        [s.string, { minLength: -1 }],
        [s.bool, {}],
        [s.optional(s.uint), { min: 1 }],
        [s.constrain(s.uint, { max: 1 }), { min: 2 }],
      ] as [Any, object][]
    ) assertThrows(() => s.constrain(schema, bounds), TypeError);
  });

  it("takes a recursive list", () => {
    const List: Any = s.array(
      s.constrain(s.lazy(() => List), { maxLength: 1 }),
    );
    assert(s.encode(List, [[], [[]]]).ok);
    assertEquals(errorOf(s.encode(List, [[[], []]])).path, [0]);
  });
});
