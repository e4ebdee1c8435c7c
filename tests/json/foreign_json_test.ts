// JSON as other languages write it.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { fromJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { errorOf } from "../support/results.ts";

describe("fromJson", () => {
  it("reads the dates of Python, Ruby and SQL, but none without a zone", () => {
    for (
      const text of [
        "2026-03-04T05:06:07+0000",
        "2026-03-04 05:06:07.000456+00:00",
        "2026-03-04 06:36:07 +0130",
        "2026-03-04 00:06:07-05",
      ]
    ) {
      assertEquals(
        unwrap(fromJson(s.date("compact"), text)).toISOString(),
        "2026-03-04T05:06:07.000Z",
        text,
      );
    }
    for (
      const text of [
        "2026-03-04 05:06:07",
        "2026-03-04",
        "2026-03-04 05:06:07+2500",
        "2026-03-04 05:06:07+000",
      ]
    ) {
      assertEquals(
        errorOf(fromJson(s.date("compact"), text)).kind,
        "invalid-value",
        text,
      );
    }
  });

  it("quotes no number that may have been rounded", () => {
    const rounded = JSON.parse("1790000000123456789");
    assertMatch(
      errorOf(fromJson(s.u64, rounded)).message,
      /send it as a string/,
    );
    for (
      const [schema, json] of [
        [s.u64, rounded],
        [s.i64("compact"), -rounded],
        [s.uint, rounded],
        [s.typedArray(BigInt64Array), [rounded]],
        [s.typedArray(Int32Array), [rounded]],
      ]
    ) {
      assert(!errorOf(fromJson(schema, json)).message.includes("17900"));
    }
  });

  it("says what it expected in place of Go's nil", () => {
    for (
      const list of [
        s.array(s.uint),
        s.set(s.uint),
        s.map(s.uint, s.uint),
        s.dict(s.uint),
      ]
    ) {
      assertMatch(
        errorOf(fromJson(s.record({ list }), { list: null })).message,
        /list: value must be an (array|object), got null/,
      );
    }
  });

  it("reads PHP's empty dict", () => {
    assertEquals(unwrap(fromJson(s.dict(s.uint), [])), {});
    assertEquals(errorOf(fromJson(s.dict(s.uint), [1])).kind, "type-mismatch");
  });
});
