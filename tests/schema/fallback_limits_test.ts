import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { fromJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { errorOf } from "../support/results.ts";

const Thousand = s.optional(s.array(s.uint), Array(1000).fill(0));

describe("the copies of fallbacks", () => {
  it("are bounded once the caller sets a maxElements", () => {
    const Inner = s.record({ a: Thousand });
    for (
      const item of [Thousand, s.optional(Inner, {})] as s.Schema<
        unknown,
        undefined
      >[]
    ) {
      for (const List of [s.array(item), compile(s.array(item))]) {
        for (const count of [300, 1000]) {
          const bytes = unwrap(s.encode(List, Array(count).fill(undefined)));
          const options = { maxElements: 1000 };
          for (
            const result of [
              s.decode(List, bytes, options),
              s.decodeAt(List, bytes, 0, options),
              fromJson(List, Array(count).fill(null), options),
            ]
          ) {
            const { kind, limit, max } = errorOf<object>(result) as never;
            assertEquals([kind, limit, max], [
              "limit-exceeded",
              "maxElements",
              2 ** 18,
            ]);
          }
        }
      }
    }
  });

  it("are let be by default, within the limit, and when there are few", () => {
    const List = s.array(Thousand);
    for (
      const [count, maxElements] of [[300, undefined], [300, 400_000], [
        200,
        200,
      ]]
    ) {
      const bytes = unwrap(s.encode(List, Array(count).fill(undefined)));
      assertEquals(
        unwrap(s.decode(List, bytes, { maxElements })).flat().length,
        count! * 1000,
      );
    }
  });
});
