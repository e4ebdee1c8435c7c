import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { type Result, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { errorOf } from "../support/results.ts";

type Any = s.Schema<unknown, never>;
type Send = (
  from: Any,
  value: unknown,
  to: Any,
) => Result<unknown, s.SchemaDecodeError>;

const atTop: Send = (from, value, to) =>
  s.decode(to, unwrap(s.encode(from, value as never)), { keepUnknown: false });

/** Also shows that the field after it keeps its value. */
const nested: Send = (from, inner, to) => {
  const wrap = (inner: Any) =>
    s.record({ inner: s.array(inner), after: s.string });
  const result = atTop(
    wrap(from),
    { inner: [inner, inner], after: "end" },
    wrap(to),
  );
  if (!result.ok) return result;
  const { inner: items, after } = result.value as {
    inner: unknown[];
    after: string;
  };
  assertEquals([items[0], after], [items[1], "end"]);
  return { ok: true, value: items[0] };
};

for (
  const [place, send] of Object.entries({ "at the top level": atTop, nested })
) {
  describe(`evolution ${place}`, () => {
    const Old = s.record({ id: s.uint });

    it("an appended optional field is skipped by old readers and absent for new", () => {
      const New = s.record({
        id: s.uint,
        tags: s.optional(s.array(s.string)),
        level: s.optional(s.uint, 3),
      });
      assertEquals(unwrap(send(New, { id: 1, tags: ["a"], level: 9 }, Old)), {
        id: 1,
      });
      assertEquals(unwrap(send(Old, { id: 1 }, New)), { id: 1, level: 3 });
    });

    it("an appended required field is missing from old messages", () => {
      const error = errorOf(
        send(Old, { id: 1 }, s.record({ id: s.uint, name: s.string })),
      );
      assertEquals([error.kind, error.path.at(-1)], ["missing-field", "name"]);
    });

    it("a retired field shifts nothing", () => {
      const cases: [Any, unknown][] = [[s.uint, 5], [s.string, "5"], [
        s.array(s.uint),
        [5],
      ]];
      for (const [field, gone] of cases) {
        const around = (gone: Any) => s.record({ a: s.uint, gone, b: s.uint });
        const New = around(s.retired(field));
        assertEquals(unwrap(send(around(field), { a: 1, gone, b: 2 }, New)), {
          a: 1,
          b: 2,
        });
        assertEquals(
          unwrap(send(New, { a: 1, gone, b: 2 }, around(s.optional(field)))),
          { a: 1, b: 2 },
        );
        const error = errorOf(send(New, { a: 1, b: 2 }, around(field)));
        assertEquals([error.kind, error.path.at(-1)], [
          "type-mismatch",
          "gone",
        ]);
      }
      assertEquals(
        unwrap(
          send(Old, { id: 1 }, s.record({ id: s.uint, x: s.retired(s.uint) })),
        ),
        { id: 1 },
      );
    });

    it("an unknown enum name is an error that names it", () => {
      const [Two, Three] = [s.enumOf(["a", "b"]), s.enumOf(["a", "b", "c"])];
      assertEquals(unwrap(send(Two, "b", Three)), "b");
      assertEquals(unwrap(send(Three, "b", Two)), "b");
      const error = errorOf(send(Three, "c", Two));
      assertEquals(error.kind, "invalid-value");
      assertStringIncludes(error.message, "enum position 2");
    });

    it("an unknown or retired union case is an error that names it", () => {
      const One = s.union({ a: s.uint });
      const Two = s.union({ a: s.uint, b: s.string });
      const [a, b] = [{ kind: "a", value: 1 }, { kind: "b", value: "x" }];
      assertEquals(unwrap(send(One, a, Two)), a);
      assertEquals(unwrap(send(Two, a, One)), a);
      assertStringIncludes(errorOf(send(Two, b, One)).message, "union case 1");
      const OnlyB = s.union({ a: s.retired(s.uint), b: s.string });
      assertEquals(unwrap(send(Two, b, OnlyB)), b);
      assertStringIncludes(
        errorOf(send(Two, a, OnlyB)).message,
        'union case "a"',
      );
    });
  });
}
