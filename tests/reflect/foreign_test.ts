import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compare, describe, fromDescription } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { Body, Message, packed } from "../support/foreign.ts";
import { errorOf } from "../support/results.ts";
import pinned from "./description_4.json" with { type: "json" };

// deno-lint-ignore no-explicit-any
type Any = s.Schema<any, any>;

const Item = s.record({
  key: s.byteString,
  share: s.constrain(s.float("bits32"), { max: 0.7 }),
});
const subjects = {
  Body,
  Message,
  Open: s.coded("op", {
    list: [
      "L",
      s.record({
        items: s.doc(s.counted(s.array(Item), { flat: true }), "Each share."),
      }),
    ],
    gone: ["X", s.retired(s.record({}))],
  }, { unknown: "other" }),
};

suite("description format 4", () => {
  it("has this text, which opens whole", () => {
    assertEquals(JSON.stringify(describe(subjects)), JSON.stringify(pinned));
    const rebuilt = unwrap(fromDescription(pinned));
    assertEquals<unknown>(describe(rebuilt), pinned);
    const bytes = packed(1, 7, 20, 2, 80, "wide", 5);
    assertEquals(s.decode(rebuilt.Message!, bytes), s.decode(Message, bytes));
  });

  it("is written only where it is needed, and needed for each of its kinds", () => {
    assertEquals(describe({ T: s.enumOf(["a"]) }).version, 1);
    for (
      const T of [
        s.variant,
        s.byteString,
        s.enumOf({ a: 1 }),
        s.int("cast"),
        Body,
        s.record({ a: s.rest(s.array(s.uint)) }),
      ]
    ) {
      const description = describe({ T });
      assertEquals(description.version, 4);
      assertStringIncludes(
        errorOf(fromDescription({ ...description, version: 3 })).message,
        "needs version 4",
      );
    }
  });

  it("refuses a spread that is no field, also behind a reference", () => {
    const rest = { kind: "rest", schema: { kind: "array", item: "uint" } };
    const field = (schema: unknown) => ({
      kind: "record",
      fields: [{ position: 0, name: "a", schema }],
    });
    for (
      const schemas of [{ T: rest }, {
        T: field({ kind: "rest", schema: { kind: "ref", name: "T" } }),
      }, { T: { kind: "array", item: rest } }]
    ) {
      assertEquals(
        errorOf(fromDescription({ version: 4, schemas })).kind,
        "invalid-description",
      );
    }
  });
});

suite("compare, on layouts of others", () => {
  const worst = (before: Any, after: Any, json: boolean) => {
    const found = compare(describe({ T: before }), describe({ T: after }), {
      json,
    }).map(({ severity }) => severity);
    return (["breaking", "readers-first", "safe"] as const).find((severity) =>
      found.includes(severity)
    ) ?? "none";
  };
  const record = (fields: Record<string, Any>): Any => s.record(fields);
  const [empty, list] = [record({}), s.array(s.uint)];
  const coded = (cases: Record<string, [number, Any]>, unknown?: string) =>
    s.coded("t", cases, { unknown }) as Any;
  const retired = (schema: Any) => s.retired(schema) as never;
  const flat = (fields: Record<string, Any>) =>
    record({ a: s.rest(s.array(record(fields)), { flat: true }) });
  const raw = record({ a: s.optional(s.byteString) });
  const one = { a: [1, empty] } satisfies Record<string, [number, Any]>;

  // The verdict for bytes, and for JSON where that differs.
  const CHANGES: Record<string, [Any, Any, string, string?]> = {
    "cases in another order": [
      coded({ ...one, b: [2, raw] }),
      coded({ b: [2, raw], ...one }),
      "none",
    ],
    "names in another order": [
      s.enumOf({ a: 1, b: 2 }),
      s.enumOf({ b: 2, a: 1 }),
      "none",
    ],
    "positions written as codes": [
      s.enumOf(["a", "b"]),
      s.enumOf({ b: 1, a: 0 }),
      "none",
    ],
    "a renamed case": [
      coded(one),
      coded({ z: [1, empty] }),
      "safe",
      "breaking",
    ],
    "a renamed name": [
      s.enumOf({ a: 1 }),
      s.enumOf({ z: 1 }),
      "safe",
      "breaking",
    ],
    "another tag": [coded(one), s.coded("u", one), "safe", "breaking"],
    "a new code": [
      coded(one),
      coded({ b: [0, empty], ...one }),
      "readers-first",
    ],
    "a new code, with unknown": [
      coded(one, "x"),
      coded({ ...one, b: [0, empty] }, "x"),
      "safe",
      "readers-first",
    ],
    "a new name, with unknown": [
      s.enumOf({ a: 1 }, { open: true }),
      s.enumOf({ b: 0, a: 1 }, { open: true }),
      "safe",
      "readers-first",
    ],
    "a changed code": [coded(one), coded({ a: [2, empty] }), "breaking"],
    "a code of another type": [
      s.enumOf({ a: 1 }),
      s.enumOf({ a: "1" }),
      "breaking",
    ],
    "a removed code": [
      coded({ ...one, b: [2, empty] }, "x"),
      coded(one, "x"),
      "breaking",
    ],
    "a retired code": [
      coded(one),
      coded({ a: [1, retired(empty)] }),
      "breaking",
    ],
    "swapped codes": [
      s.enumOf({ a: 1, b: 2 }),
      s.enumOf({ a: 2, b: 1 }),
      "breaking",
    ],
    "unknown gained": [coded(one), coded(one, "x"), "readers-first"],
    "unknown dropped": [coded(one, "x"), coded(one), "breaking"],
    "tagged for coded": [
      s.tagged("t", { a: empty }),
      coded({ a: [0, empty] }),
      "breaking",
    ],
    "storedAs added": [s.float("compact"), s.float("bits"), "breaking"],
    "storedAs dropped": [s.int("cast"), s.int("compact"), "breaking"],
    "storedAs changed": [
      s.date("seconds"),
      s.date("milliseconds"),
      "breaking",
    ],
    "a field before a rest": [
      record({ z: s.rest(list) }),
      record({ a: s.optional(s.uint), z: s.rest(list) }),
      "breaking",
    ],
    "a counted appended": [empty, record({ a: s.counted(list) }), "breaking"],
    "T to rest": [record({ a: list }), record({ a: s.rest(list) }), "breaking"],
    "rest to counted": [
      record({ a: s.rest(list) }),
      record({ a: s.counted(list) }),
      "breaking",
    ],
    "a rest retired": [
      record({ a: s.rest(list) }),
      record({ a: retired(list) }),
      "breaking",
    ],
    "flat dropped": [
      flat({ a: s.uint }),
      record({ a: s.rest(s.array(record({ a: s.uint }))) }),
      "breaking",
    ],
    "a flat item gains an optional field": [
      flat({ a: s.uint }),
      flat({ a: s.uint, b: s.optional(s.uint) }),
      "breaking",
    ],
    "a field after a counted": [
      record({ a: s.counted(list) }),
      record({ a: s.counted(list), b: s.optional(s.uint) }),
      "safe",
    ],
    "a new rest": [empty, record({ a: s.rest(list) }), "safe"],
    "a new rest that cannot be empty": [
      empty,
      record({ a: s.rest(s.constrain(list, { minLength: 1 })) }),
      "breaking",
    ],
    "a new rest of a coded": [
      empty,
      record({ a: s.rest(coded(one)) }),
      "breaking",
    ],
    "a byteString appended": [empty, raw, "safe"],
    "a byteString appended inside a vector": [
      empty,
      record({ a: s.optional(raw) }),
      "safe",
    ],
    "a byteString in a new rest": [
      empty,
      record({ a: s.rest(s.map(s.byteString, s.uint)) }),
      "safe",
    ],
    "a byteString inline in a new case": [
      coded(one, "x"),
      coded({ ...one, b: [2, record({ a: s.inline(raw) })] }, "x"),
      "readers-first",
    ],
    "a byteString in a new case": [
      coded(one, "x"),
      coded(
        { ...one, b: [2, record({ a: s.rest(coded({ a: [1, raw] })) })] },
        "x",
      ),
      "readers-first",
    ],
    "a byteString as a union's new case": [
      s.union({ a: empty }, { unknown: "a" }),
      s.union({ a: empty, b: s.byteString }, { unknown: "a" }),
      "safe",
      "readers-first",
    ],
    "a byteString retired as a string": [
      raw,
      record({ a: retired(s.string) }),
      "safe",
    ],
    "string to byteString": [
      s.string,
      s.byteString,
      "readers-first",
      "breaking",
    ],
    "the same under a maxLength": [
      s.constrain(s.string, { maxLength: 9 }),
      s.constrain(s.byteString, { maxLength: 9 }),
      "breaking",
    ],
    "byteString to string": [s.byteString, s.string, "breaking"],
    "uint to variant": [s.uint, s.variant, "readers-first", "breaking"],
    "bytes to variant": [s.bytes, s.variant, "readers-first", "breaking"],
    "int to variant": [s.int("compact"), s.variant, "breaking"],
  };

  for (
    const [change, [before, after, verdict, forJson = verdict]] of Object
      .entries(CHANGES)
  ) {
    it(`judges ${change}`, () =>
      assertEquals([worst(before, after, false), worst(before, after, true)], [
        verdict,
        forJson,
      ]));
  }
});
