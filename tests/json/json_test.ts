import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { assertJsonIsJudged } from "../support/agreement.ts";
import { seeded } from "../support/arbitraries.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { errorOf } from "../support/results.ts";
import { schemaAndValue } from "../support/schemas.ts";

type Any = s.Schema<unknown, never>;

const Link = s.transform(s.string, {
  decode: (text) => new URL(text),
  encode: (url) => url.href,
});
const Patch = s.record({
  a: s.optional(s.nullable(s.uint)),
  b: s.optional(s.uint),
  c: s.nullable(s.uint),
});

// deno-fmt-ignore
const FORMS: [Any, unknown, unknown][] = [
  [s.tuple([s.u64, s.i64("compact"), s.uint]), [2n ** 64n - 1n, -1n, 7], ["18446744073709551615", "-1", 7]],
  [s.array(s.float("compact")), [0.5, NaN, Infinity, -Infinity], [0.5, "NaN", "Infinity", "-Infinity"]],
  [s.array(s.date("compact")), [new Date(-1), new Date(8.64e15)], ["1969-12-31T23:59:59.999Z", "+275760-09-13T00:00:00.000Z"]],
  [s.bytes, Uint8Array.of(0xfb, 0xff), "+/8="],
  [s.map(s.u64, s.bits), new Map([[1n, [true]]]), [["1", [true]]]],
  [s.set(s.string), new Set(["a"]), ["a"]],
  [s.typedArray(BigInt64Array), BigInt64Array.of(-1n), ["-1"]],
  [s.union({ a: s.uint }), { kind: "a", value: 1 }, { kind: "a", value: 1 }],
  [s.tagged("type", { a: Patch }), { type: "a", a: null, c: null }, { type: "a", a: null, c: null }],
  [s.array(s.optional(s.uint)), [undefined], [null]],
  [s.json, null, null],
  [Link, new URL("a:b"), "a:b"],
];

// deno-fmt-ignore
const READ_ALSO: [Any, unknown, unknown][] = [
  [s.u64, 7, 7n],
  [s.date("compact"), "1970-01-01T01:00:00.123456789+01:00", new Date(123)],
  [s.bytes, "-_8", Uint8Array.of(0xfb, 0xff)],
  [Patch, { b: null, unknown: 1 }, { c: null }],
  [s.record({ n: s.optional(s.uint, 3) }), { n: null }, { n: 3 }],
];

// deno-fmt-ignore
const REFUSED: [Any, unknown, string, (string | number)[]][] = [
  [s.u64, 2 ** 53, "type-mismatch", []],
  [s.u64, "0x10", "invalid-value", []],
  [s.u64, "-1", "out-of-range", []],
  [s.float("compact"), Infinity, "type-mismatch", []],
  [s.date("compact"), "2026-01-01T00:00:00", "invalid-value", []],
  [s.date("compact"), "2026-02-30T00:00:00Z", "invalid-value", []],
  [s.bytes, "a*", "invalid-value", []],
  [s.typedArray(Int8Array), [1, 128], "out-of-range", [1]],
  [s.float32Array, [1e300], "out-of-range", [0]],
  [s.record({ a: s.array(s.string) }), { a: ["\ud800"] }, "invalid-string", ["a", 0]],
  [s.record({ a: s.uint }), { a: null }, "missing-field", ["a"]],
  [s.record({ toString: s.string }), {}, "missing-field", ["toString"]],
  [s.map(s.uint, s.uint), [[1, 1], [1, 2]], "invalid-value", [1, "key"]],
  [s.map(s.uint, s.uint), [[1]], "type-mismatch", [0]],
  [s.dict(Link), { a: "no URL" }, "invalid-value", ["a"]],
];

describe("the JSON form", () => {
  it("is as documented", () => {
    for (const [schema, value, json] of FORMS) {
      assertEquals(unwrap(toJson(schema, value as never)), json);
      assertEquals(unwrap(fromJson(schema, json)), value);
    }
    for (const [schema, json, value] of READ_ALSO) {
      assertEquals(unwrap(fromJson(schema, json)), value);
    }
  });

  it("is refused with its kind and path, and no offset", () => {
    for (const [schema, json, kind, path] of REFUSED) {
      const { message, ...data } = errorOf(fromJson(schema, json));
      assertEquals<unknown>(data, { kind, path }, message);
      assert(!message.includes("offset"), message);
    }
    assertEquals(toJson(Patch, { c: -1 }), s.encode(Patch, { c: -1 }) as never);
  });

  it("keeps to the limits, also where it is cyclic or shares its parts", () => {
    type Nest = Nest[];
    const Nest: s.Schema<Nest> = s.array(s.lazy(() => Nest));
    let shared: Nest = [];
    for (let i = 0; i < 60; i++) shared = [shared, shared];
    const cycle: Nest = [];
    cycle.push(cycle);
    for (
      const [json, options] of [[shared, { maxElements: 999 }], [cycle, {}], [
        cycle,
        { maxDepth: Infinity },
      ]] as const
    ) {
      assertEquals(
        errorOf(fromJson(Nest, json, options)).kind,
        "limit-exceeded",
      );
    }
  });

  it("takes __proto__ as an ordinary key", () => {
    const text = '{"__proto__":{"admin":true}}';
    const Inner = s.record({ admin: s.bool });
    for (
      const schema of [
        s.dict(Inner),
        s.record({ ["__proto__"]: Inner }),
      ] as s.Schema<object, object>[]
    ) {
      const value = unwrap(fromJson(schema, JSON.parse(text)));
      assert(!("admin" in value));
      assertEquals(JSON.stringify(unwrap(toJson(schema, value))), text);
    }
  });

  it("round-trips the values of random schemas through text", () => {
    const keepSign = (_: string, value: unknown) =>
      Object.is(value, -0) ? "-0" : value;
    fc.assert(
      fc.property(schemaAndValue, ([{ schema }, value]) => {
        const text = JSON.stringify(unwrap(toJson(schema, value)), keepSign);
        assertEquals(unwrap(fromJson(schema, JSON.parse(text))), value);
      }),
      seeded(600),
    );
  });

  it("is judged soundly when damaged", () => {
    fc.assert(
      fc.property(
        schemaAndValue,
        jsonEdits,
        ([{ schema }, value], changes) =>
          assertJsonIsJudged(
            schema,
            damageJson(unwrap(toJson(schema, value)), changes),
          ),
      ),
      seeded(600),
    );
  });
});
