// A compiled schema may read its input twice. Hooks must not show that.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";

describe("a check that changes its value", () => {
  const Sorted = s.record({
    a: s.refine(s.array(s.uint), (list) => Boolean(list.sort())),
    d: s.dict(s.uint),
  });

  it("gives the same value from JSON", () => {
    for (const schema of [Sorted, compile(Sorted)]) {
      assertEquals(unwrap(fromJson(schema, { a: [2, 1], d: [] })), {
        a: [1, 2],
        d: {},
      });
    }
  });

  it("gives the same value from bytes that generated code leaves half way", () => {
    const newer = unwrap(
      pack([unwrap(pack([2, 1])), Uint8Array.of(0), "more"]),
    );
    for (const schema of [Sorted, compile(Sorted)]) {
      assertEquals(unwrap(s.decode(schema, newer, { keepUnknown: true })).a, [
        1,
        2,
      ]);
    }
  });
});

describe("a conversion that fails", () => {
  let runs = 0;
  const Checked = s.record({
    a: s.refine(s.uint, () => ++runs > 0),
    b: s.string,
  });

  it("runs a hook once on the way to JSON, and at most once on the way back", () => {
    for (const schema of [Checked, compile(Checked)]) {
      runs = 0;
      assertEquals([toJson(schema, { a: 1, b: 2 as never }).ok, runs], [
        false,
        1,
      ]);
      runs = 0;
      assertEquals(fromJson(schema, { a: 1, b: 2 }).ok, false);
      assertLess(runs, 2);
    }
  });
});
