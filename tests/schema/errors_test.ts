import { assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { compile } from "../../src/compile/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { fromHex } from "../support/hex.ts";
import { boom, detached, errorOf } from "../support/results.ts";

type Any = s.Schema<unknown, never>;
type Path = (string | number)[];

const Tags = s.record({ id: s.uint, tags: s.array(s.string) });
const Either = s.union({ a: s.uint, old: s.retired(s.uint) });
const Refusing = s.transform(s.uint, { decode: boom, encode: boom });
const Lower = s.transform(s.string, {
  decode: (t) => t,
  encode: (t) => t.toLowerCase(),
});
const Hollow = s.optional(
  s.transform(s.optional(s.uint), { decode: () => 1, encode: () => null }),
);
const throwing = <T extends object>(value: T, key: PropertyKey) =>
  Object.defineProperty(value, key, { get: boom });

// deno-fmt-ignore
const UNDECODABLE: [Any, string, string, number, Path][] = [
  [s.uint, "01 0100", "type-mismatch", 1, []],
  [s.uint, "01 00fe20000000000000", "overflow", 2, []],
  [s.uint, "00", "missing-field", 1, []],
  [s.uint, "02 0001 0002", "invalid-value", 0, []],
  [s.uint, "01 0001 00", "trailing-bytes", 3, []],
  [s.int("compact"), "01 00fe3fffffffffffff", "overflow", 2, []],
  [s.int("compact"), "01 00fe40000000000000", "overflow", 2, []],
  [s.bool, "01 0002", "invalid-value", 2, []],
  [s.bool, "01 00f100000000", "invalid-value", 2, []],
  [s.date("compact"), "01 00fe3d641185b80002", "invalid-value", 2, []],
  [s.string, "01 0101ff", "invalid-utf8", 3, []],
  [s.float32Array, "01 0203 000000", "invalid-value", 3, []],
  [s.bits, "01 0202 09 00", "invalid-value", 4, []],
  [s.bits, "01 0203 01 00 00", "invalid-value", 4, []],
  [s.bits, "01 0202 01 03", "invalid-value", 4, []],
  [s.optional(s.string), "01 0001", "type-mismatch", 1, []],
  [s.optional(s.uint), "01 020100", "type-mismatch", 1, []],
  [Tags, "01 0001", "missing-field", 3, ["tags"]],
  [Tags, "02 0001 0205 02 0100 0007", "type-mismatch", 8, ["tags", 1]],
  [Tags, "03 0001 0203 01 0105 6162636465", "truncated", 8, ["tags", 0]],
  [Tags, "02 0001 0202 00 00", "trailing-bytes", 6, ["tags"]],
  [Tags, "03 0001 020100 09", "unknown-index", 6, []],
  [s.record({ a: s.retired(s.uint) }), "01 09", "unknown-index", 1, ["a"]],
  [s.map(s.uint, s.uint), "01 0001", "missing-field", 0, []],
  [s.map(s.uint, s.uint), "04 0001 0002 0001 0003", "invalid-value", 5, [1, "key"]],
  [s.map(s.uint, s.uint), "02 0001 0100", "type-mismatch", 3, [0, "value"]],
  [s.map(s.date("compact"), s.uint), "04 0002 0002 008002 0003", "invalid-value", 5, [1, "key"]],
  [s.map(s.bytes, s.uint), "04 020107 0002 020107 0003", "invalid-value", 6, [1, "key"]],
  [Either, "01 0000", "missing-field", 0, []],
  [Either, "03 0000 0000 0000", "invalid-value", 0, []],
  [Either, "02 0000 0100", "type-mismatch", 3, ["value"]],
  [s.array(Refusing), "01 0001", "invalid-value", 1, [0]],
];

// deno-fmt-ignore
const UNENCODABLE: [Any, unknown, string, Path][] = [
  ...[s.uint, s.u64, s.int("compact"), s.i64("compact"), s.float("compact"), s.bool, s.date("compact"), s.string, s.bytes, s.bits,
    s.float32Array, s.enumOf(["a"]), s.array(s.uint), s.map(s.uint, s.uint), Either, Tags]
    .flatMap((schema) => [null, Symbol(), Promise.resolve()]
      .map((value): [Any, unknown, string, Path] => [schema, value, "type-mismatch", []])),
  [s.uint, 1n, "type-mismatch", []],
  [s.u64, 1, "type-mismatch", []],
  [s.uint, -1, "out-of-range", []],
  [s.uint, 2 ** 53, "out-of-range", []],
  [s.u64, 2n ** 64n, "out-of-range", []],
  [s.int("compact"), 0.5, "out-of-range", []],
  [s.int("compact"), -(2 ** 53), "out-of-range", []],
  [s.i64("compact"), 2n ** 63n, "out-of-range", []],
  [s.date("compact"), new Date(NaN), "invalid-value", []],
  [s.enumOf(["a"]), "toString", "invalid-value", []],
  [s.float32Array, new Float64Array(1), "type-mismatch", []],
  [s.float64Array, detached(new Float64Array(1)), "invalid-input", []],
  [s.bits, [true, 1], "type-mismatch", [1]],
  [Tags, [], "type-mismatch", []],
  [Tags, { id: 1 }, "missing-field", ["tags"]],
  [Tags, { id: 1, tags: ["a", "b", "\ud800"] }, "invalid-string", ["tags", 2]],
  [Tags, throwing({ id: 1 }, "tags"), "invalid-input", ["tags"]],
  [Tags, { id: 1, tags: throwing(["a"], 0) }, "invalid-input", ["tags", 0]],
  [Either, throwing({}, "kind"), "invalid-input", []],
  [Either, { kind: "b", value: 1 }, "invalid-value", []],
  [Either, { kind: "old", value: 1 }, "invalid-value", []],
  [Either, { kind: "a", value: "1" }, "type-mismatch", ["value"]],
  [s.map(s.uint, s.uint), new Map([[1, -1]]), "out-of-range", [0, "value"]],
  [s.map(s.date("compact"), s.uint), new Map([[new Date(0), 1], [new Date(0), 2]]), "invalid-value", [1, "key"]],
  [s.map(Lower, s.uint), new Map([["a", 1], ["A", 2]]), "invalid-value", [1, "key"]],
  [s.array(Refusing), [1], "invalid-value", [0]],
  [Hollow, 1, "invalid-value", []],
];

describe("schema errors", () => {
  it("give the kind, offset and path of bad bytes", () => {
    for (const [schema, hex, ...expected] of UNDECODABLE) {
      const error = errorOf(s.decode(schema, fromHex(hex)));
      assertEquals([error.kind, error.offset, error.path], expected, hex);
      assertEquals(structuredClone(error), error);
    }
  });

  it("give the kind and path of bad values", () => {
    for (const [schema, value, ...expected] of UNENCODABLE) {
      const error = errorOf(s.encode(schema, value as never));
      assertEquals([error.kind, error.path], expected, error.message);
      assertEquals(errorOf(s.toVector(schema, value as never)), error);
    }
  });

  it("put the path in the message", () => {
    assertEquals(
      errorOf(s.decode(Tags, fromHex("02 0001 0205 02 0100 0007"))),
      {
        kind: "type-mismatch",
        offset: 8,
        element: 1,
        path: ["tags", 1],
        message:
          "Cannot decode tags[1]: element at offset 8 is an integer, expected a string",
      },
    );
    const Odd = s.record({ "a b": s.record({ c: s.bool }) });
    assertEquals(
      errorOf(s.encode(Odd, { "a b": { c: 1 as never } })).message,
      'Cannot encode ["a b"].c: value must be a boolean, got 1',
    );
  });

  it("cover wrong arguments", () => {
    const bytes = fromHex("01 0001");
    const badOptions = [
      null,
      { maxDepth: -1 },
      throwing({}, "maxDepth"),
    ] as never[];
    for (
      const result of [
        s.encode(null as never, 1),
        s.decode({} as never, bytes),
        s.decode(s.uint, "01" as never),
        s.decode(s.uint, bytes, { invalidUtf8: "bytes" as never }),
        s.decode(s.lazy(boom), bytes),
        s.fromVector(s.uint, [-1]),
        ...badOptions.map((options) => s.decode(s.uint, bytes, options)),
        ...badOptions.map((options) => s.encode(s.uint, 1, options)),
      ]
    ) assertEquals(errorOf<{ kind: string }>(result).kind, "invalid-input");
  });

  it("throw where a malformed schema is defined", () => {
    const cases: [() => unknown, string][] = [
      [() => s.record({ b: s.uint, 1: s.uint }), "looks like an integer"],
      [() => s.union({ 0: s.uint }), "looks like an integer"],
      [() => s.record({ a: undefined as never }), 'field "a" must be a schema'],
      [() => s.record({ __proto__: s.uint }), '["__proto__"]'],
      [() => s.record({ [Symbol()]: s.uint }), "symbol"],
      [() => s.record([s.uint] as never), "an object of schemas"],
      [() => s.union({}), "at least one"],
      [() => s.enumOf([]), "at least one"],
      [() => s.enumOf(["a", "a"]), "unique"],
      [() => s.enumOf("ab" as never), "an array"],
      [() => s.map(Tags, s.uint), "scalar"],
      [() => s.map(s.optional(s.uint), s.uint), "scalar"],
      [() => s.array(s.retired(s.uint)), "cannot be retired"],
      [() => s.optional(s.uint, -1), "fallback does not fit"],
      [() => s.lazy(s.uint as never), "a function"],
      [() => s.transform(s.uint, {} as never), "encode hook"],
    ];
    for (const [define, words] of cases) assertThrows(define, TypeError, words);
  });
});

describe("a cut inside a whole element", () => {
  const Nested = s.record({ inner: s.record({ text: s.string }) });
  const bytes = fromHex("01 02 04 01 01 09 41");

  it("is invalid-value for decodeAt, since no more bytes can help", () => {
    for (const schema of [Nested, compile(Nested)]) {
      const { kind, offset, path } = errorOf(s.decodeAt(schema, bytes, 0));
      assertEquals([kind, offset, path], ["invalid-value", 6, [
        "inner",
        "text",
      ]]);
      assertEquals(
        errorOf(s.decodeAt(schema, bytes.subarray(0, 6), 0)).kind,
        "truncated",
      );
    }
  });

  it("is truncated for decode", () =>
    assertEquals(errorOf(s.decode(Nested, bytes)).kind, "truncated"));
});

describe("a huge integer in the place of a mark", () => {
  it("is a type-mismatch", () => {
    for (
      const schema of [s.optional(s.string), s.nullable(s.bytes)] as s.Schema<
        unknown,
        never
      >[]
    ) {
      assertEquals(
        errorOf(s.fromVector(schema, [2n ** 63n])).kind,
        "type-mismatch",
      );
    }
  });
});
