// The bytes here are a stored format. No row may ever change.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { fromHex, toHex } from "../support/hex.ts";
import { errorOf } from "../support/results.ts";

type Any = s.Schema<unknown, never>;
type Path = (string | number)[];

const Point = s.record({ x: s.uint });
const Shape = s.tagged("type", {
  dot: s.record({}),
  old: s.retired(Point),
  at: Point,
});
const Open = s.enumOf(["a", "other"], { open: true });
const Patch = s.record({ n: s.optional(s.nullable(s.uint)) });
const ID = "00112233-4455-6677-8899-aabbccddeeff";
const quoted = (text: string) => toHex(unwrap(s.encode(s.string, text)));

// deno-fmt-ignore
const BYTES: [Any, unknown, string][] = [
  [s.array(s.nullable(s.uint)), [null, 0], "02 0100 0000"],
  [s.array(s.nullable(s.string)), [null, ""], "02 0200 0100"],
  [s.array(s.nullable(s.bytes)), [null, new Uint8Array(0)], "02 0100 0200"],
  [s.nullable(Point), { x: 1 }, "01 0203 01 0001"],
  [s.nullable(Point), null, "01 0100"],
  [Patch, {}, "01 0200"],
  [Patch, { n: null }, "01 0100"],
  [Patch, { n: 0 }, "01 0000"],
  [s.tuple([s.uint, s.optional(s.string)]), [7, undefined], "02 0007 0000"],
  [s.dict(s.uint), { b: 1, a: 2 }, "04 010162 0001 010161 0002"],
  [s.set(s.int("compact")), new Set([1, -1]), "02 0002 0001"],
  [Shape, { type: "at", x: 7 }, "02 0002 0203 01 0007"],
  [s.uuid, ID, "01 0210 00112233445566778899aabbccddeeff"],
  [s.typedArray(Int16Array), Int16Array.of(9, 1, -2).subarray(1), "01 0204 0100 feff"],
  [s.typedArray(BigInt64Array), BigInt64Array.of(-2n), "01 0208 feffffffffffffff"],
  [s.json, { a: [1, null, -0] }, quoted('{"a":[1,null,-0]}')],
  [s.optional(s.json), null, quoted("null")],
  [Open, "other", "01 0001"],
  [s.refine(s.uint, (n) => n > 6), 7, "01 0007"],
];

// deno-fmt-ignore
const READ_ALSO: [Any, string, unknown][] = [
  [s.record({ a: s.nullable(s.uint), b: s.nullable(s.string) }), "01 0200", { a: null, b: null }],
  [s.tuple([s.uint]), "02 0007 0100", [7]],
  [s.tuple([s.optional(s.uint, 3)]), "00", [3]],
  [Open, "01 00 ffffffffffffffffff", 2n ** 64n - 1n],
  [s.json, quoted(' [ "[[[,\\"" ] '), ['[[[,"']],
];

// deno-fmt-ignore
const UNDECODABLE: [Any, string, string, number, Path][] = [
  [s.nullable(s.uint), "01 010161", "type-mismatch", 1, []],
  [s.tuple([s.uint, s.uint]), "01 0001", "missing-field", 3, [1]],
  [s.dict(s.uint), "02 010161 0100", "type-mismatch", 4, ["a"]],
  [s.dict(s.uint), "04 010131 0001 010131 0002", "invalid-value", 6, [1, "key"]],
  [s.set(s.uint), "02 0001 008001", "invalid-value", 3, [1]],
  [s.set(s.date("compact")), "02 0001 0001", "invalid-value", 3, [1]],
  [Shape, "02 0002 0203 01 0100", "type-mismatch", 6, ["x"]],
  [Shape, "02 0001 0000", "invalid-value", 1, []],
  [s.uuid, "01 020100", "invalid-value", 3, []],
  [s.typedArray(Int16Array), "01 020100", "invalid-value", 3, []],
  [s.json, quoted("{"), "invalid-value", 1, []],
  [s.json, quoted("[1e999]"), "invalid-value", 1, []],
  [s.json, quoted("[".repeat(64)), "limit-exceeded", 1, []],
];

const cycle: unknown[] = [];
cycle.push(cycle);

// deno-fmt-ignore
const UNENCODABLE: [Any, unknown, string, Path][] = [
  [s.tuple([s.uint, s.uint]), [1], "missing-field", [1]],
  [s.dict(s.uint), new Map(), "type-mismatch", []],
  [s.dict(s.uint), { "a b": -1 }, "out-of-range", ["a b"]],
  [s.set(s.uint), [1], "type-mismatch", []],
  [s.set(s.uuid), new Set([ID, ID.toUpperCase()]), "invalid-value", [1]],
  [Shape, { type: "at", x: "1" }, "type-mismatch", ["x"]],
  [Shape, { type: "old" }, "invalid-value", []],
  ...[ID.slice(1), ID.replace("-", "0"), ID.replace("f", "g"), ID.replace("0", "\u0010")]
    .map((text): [Any, unknown, string, Path] => [s.uuid, text, "invalid-value", []]),
  [s.typedArray(Int16Array), new Uint16Array(1), "type-mismatch", []],
  [s.json, { a: [NaN] }, "invalid-value", ["a", 0]],
  ...[1n, new Date(0), new Map(), undefined, () => {}, new URL("a:b"), new class {}()]
    .map((a): [Any, unknown, string, Path] => [s.json, { a }, "type-mismatch", ["a"]]),
  [s.json, cycle, "limit-exceeded", Array(63).fill(0)],
];

describe("the shapes of APIs", () => {
  it("have the bytes of the format", () => {
    for (const [schema, value, hex] of BYTES) {
      assertEquals(unwrap(s.encode(schema, value as never)), fromHex(hex), hex);
      assertEquals(unwrap(s.decode(schema, fromHex(hex))), value, hex);
    }
    for (const [schema, hex, value] of READ_ALSO) {
      assertEquals(
        unwrap(s.decode(schema, fromHex(hex), { keepUnknown: false })),
        value,
        hex,
      );
    }
    assertEquals(s.uuid["~standard"].validate(ID.toUpperCase()), { value: ID });
  });

  it("give the kind, offset and path of bad bytes", () => {
    for (const [schema, hex, ...expected] of UNDECODABLE) {
      const error = errorOf(s.decode(schema, fromHex(hex)));
      assertEquals([error.kind, error.offset, error.path], expected, hex);
    }
  });

  it("give the kind and path of bad values", () => {
    for (const [schema, value, ...expected] of UNENCODABLE) {
      const error = errorOf(s.encode(schema, value as never));
      assertEquals([error.kind, error.path], expected, error.message);
    }
  });

  it("count the values in JSON toward maxElements", () => {
    const bytes = fromHex(quoted('[1,{"a":[],"b":"c,d"}]'));
    assert(s.decode(s.json, bytes, { maxElements: 5, maxDepth: 4 }).ok);
    assert(!s.decode(s.json, bytes, { maxElements: 4 }).ok);
    assert(!s.decode(s.json, bytes, { maxDepth: 3 }).ok);
  });

  it("take __proto__ and constructor as ordinary keys", () => {
    const value = JSON.parse(
      '{ "__proto__": { "admin": 1 }, "constructor": { "prototype": 2 } }',
    );
    for (
      const schema of [s.dict(s.dict(s.uint)), s.json] as s.Schema<
        unknown,
        unknown
      >[]
    ) {
      const decoded = unwrap(
        s.decode(schema, unwrap(s.encode(schema, value))),
      ) as object;
      assertEquals(Object.entries(decoded), Object.entries(value));
      assert(
        Object.getPrototypeOf(decoded) === Object.prototype && !("admin" in {}),
      );
    }
  });

  it("throw where they are malformed", () => {
    const cases: [() => unknown, string][] = [
      [() => s.nullable(s.optional(s.uint)), "optional(nullable(T))"],
      [() => s.set(Point), "scalar"],
      [() => s.set(s.nullable(s.uint)), "scalar"],
      [() => s.tuple(s.uint as never), "an array"],
      [() => s.tagged("x", { a: Point }), 'no field "x"'],
      [() => s.tagged("type", { a: s.date("compact") }), "must be a record"],
      [() => s.typedArray(DataView as never), "Int16Array"],
      [() => s.refine(s.uint, {} as never), "a function"],
    ];
    for (const [define, words] of cases) assertThrows(define, TypeError, words);
  });

  it("are frozen data", () => {
    const { kind, fields } = Point as never as {
      kind: string;
      fields: object[];
    };
    assertEquals([kind, fields], ["record", [{ name: "x", node: s.uint }]]);
    assert([Point, fields, fields[0], s.uint].every(Object.isFrozen));
  });
});

describe("encodeInto", () => {
  it("leaves its target untouched on any failure", () => {
    const target = new Uint8Array(4).fill(9);
    const List = s.array(s.uint);
    const { message: _, ...tooSmall } = errorOf(
      s.encodeInto(List, [1, 2], target),
    );
    assertEquals(tooSmall, { kind: "buffer-too-small", needed: 5, path: [] });
    assertEquals(errorOf(s.encodeInto(List, [1, -2], target)).path, [1]);
    assertEquals(
      errorOf(s.encodeInto(List, [], target, 5)).kind,
      "invalid-input",
    );
    assertEquals(target, fromHex("09090909"));
  });
});
