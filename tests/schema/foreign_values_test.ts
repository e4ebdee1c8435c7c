import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  cast,
  faultOf,
  float32bits,
  float64bits,
  packed,
} from "../support/foreign.ts";
import { fromHex } from "../support/hex.ts";
import { detached, errorOf } from "../support/results.ts";

// deno-lint-ignore no-explicit-any
type Any = s.Schema<any, any>;

const written = (schema: Any, value: unknown) =>
  unwrap(s.toVector(schema, value))[0];
const read = (schema: Any, element: bigint | number | string) =>
  unwrap(s.fromVector(schema, [element]));
const malformed = (define: () => unknown, words: string) =>
  assertThrows(define, TypeError, words);

describe("a form", () => {
  const [bits, bits32] = [
    s.float("bits"),
    s.float("bits32"),
  ];
  const [int, i64] = [s.int("cast"), s.i64("cast")];
  const time = (
    unit: "seconds" | "milliseconds" | "microseconds" | "nanoseconds",
  ) => s.date(unit);
  const SAFE = Number.MAX_SAFE_INTEGER;

  it("has the element that the cast gives", () => {
    const rows: [Any, unknown, bigint][] = [
      ...[21.5, 0, -0, 5e-324, -Infinity].map((
        x,
      ): [Any, unknown, bigint] => [bits, x, float64bits(x)]),
      ...[21.5, -0, Infinity, -(2 ** -149)].map((
        x,
      ): [Any, unknown, bigint] => [bits32, x, float32bits(x)]),
      ...[0, 1, -1, 2 ** 31, -(2 ** 31), 2 ** 32, -(2 ** 32) - 1, SAFE, -SAFE]
        .map((n): [Any, unknown, bigint] => [int, n, cast(n)]),
      ...[-1n, 2n ** 63n - 1n, -(2n ** 63n)].map((
        n,
      ): [Any, unknown, bigint] => [i64, n, cast(n)]),
      [bits, NaN, 0x7ff8000000000000n],
      [bits32, NaN, 0x7fc00000n],
      [time("seconds"), new Date(-8.64e15), cast(-8.64e12)],
      [time("milliseconds"), new Date(1_700_000_000_123), 1_700_000_000_123n],
      [time("milliseconds"), new Date(-1), cast(-1)],
      [time("microseconds"), new Date(8.64e15), 8_640_000_000_000_000_000n],
      [time("nanoseconds"), new Date(-2), cast(-2_000_000)],
    ];
    for (const [schema, value, element] of rows) {
      assertEquals([written(schema, value), read(schema, element)], [
        element,
        value,
      ]);
    }
    assertEquals(
      written(bits, read(bits, 0xfff0000000000001n)),
      0x7ff8000000000000n,
    );
  });

  it("rounds a time down, also before 1970", () => {
    assertEquals(read(time("nanoseconds"), 1_999_999), new Date(1));
    assertEquals(read(time("nanoseconds"), cast(-1)), new Date(-1));
    assertEquals(read(time("microseconds"), cast(-1001)), new Date(-2));
    assertEquals(written(time("seconds"), new Date(1999)), 1n);
    assertEquals(written(time("seconds"), new Date(-1)), cast(-1));
  });

  it("refuses what the value or the element cannot hold", () => {
    for (
      const [schema, element, kind] of [
        [bits32, 2n ** 32n, "invalid-value"],
        [time("seconds"), 8_640_000_000_001n, "invalid-value"],
        [time("milliseconds"), cast(-8.64e15 - 1), "invalid-value"],
        [time("microseconds"), 2n ** 63n, "invalid-value"],
        [int, 2n ** 53n, "overflow"],
        [int, cast(-(2n ** 53n)), "overflow"],
        [bits, "1.5", "type-mismatch"],
      ] as [Any, bigint, string][]
    ) assertEquals(errorOf(s.fromVector(schema, [element])).kind, kind);
    for (
      const [schema, value, kind] of [
        [bits32, 3.5e38, "out-of-range"],
        [time("nanoseconds"), new Date("2263-01-01"), "out-of-range"],
        [time("nanoseconds"), new Date("1677-01-01"), "out-of-range"],
        [time("seconds"), new Date(NaN), "invalid-value"],
        [time("seconds"), 5, "type-mismatch"],
        [int, 0.5, "out-of-range"],
        [i64, 2n ** 63n, "out-of-range"],
        [i64, 1, "type-mismatch"],
      ] as [Any, unknown, string][]
    ) assertEquals(errorOf(s.encode(schema, value)).kind, kind);
  });

  it("gives and judges the rounded value", () => {
    const Share = s.constrain(bits32, { min: 0.1, max: 0.7 });
    for (const value of [0.1, 0.7, 0.0999999999999]) {
      const rounded = Math.fround(value);
      assertEquals(Share["~standard"].validate(value), { value: rounded });
      assertEquals([
        unwrap(toJson(Share, value)),
        unwrap(fromJson(Share, value)),
      ], [rounded, rounded]);
    }
    assertEquals(errorOf(s.encode(Share, 0.70001)).kind, "invalid-value");
    assertEquals(
      errorOf(s.fromVector(Share, [float32bits(0.0999)])).kind,
      "invalid-value",
    );
    assertEquals(
      unwrap(toJson(time("seconds"), new Date(1999))),
      "1970-01-01T00:00:01.000Z",
    );
    assertEquals(
      unwrap(fromJson(time("seconds"), "1970-01-01T00:00:01.9Z")),
      new Date(1000),
    );
    assertEquals(unwrap(toJson(s.constrain(i64, { min: -5n }), -5n)), "-5");
    const keys = new Set([new Date(1000), new Date(1001)]);
    assertEquals(
      errorOf(s.encode(s.set(time("seconds")), keys)).kind,
      "invalid-value",
    );
  });

  it("must be one of its kind's", () => {
    // @ts-expect-error: a Date has no bits.
    malformed(() => s.date("bits"), 'date("seconds")');
    // @ts-expect-error: it has no default.
    malformed(() => s.int(), 'int("compact"), int("cast")');
    malformed(() => s.float("toString" as never), "toString");
  });

  it("is asked for wherever a kind stands bare, with advice for a sender", () => {
    for (const kind of ["float", "int", "i64", "date"] as const) {
      const advice = `${kind} needs a form: ${kind}("compact")`;
      const bare = s[kind];
      // @ts-expect-error: it is no schema.
      malformed(() => s.record({ bare }), advice);
      malformed(() => s.optional(bare as never), "For a Go or C++ sender");
      assertStringIncludes(
        errorOf(s.fromVector(bare as never, [1])).message,
        advice,
      );
      assertStringIncludes(errorOf(s.encode(bare as never, 1)).message, advice);
    }
  });

  it("is named when a cast meets the compact one", () => {
    const { kind, message } = errorOf(
      s.fromVector(s.int("compact"), [cast(-310)]),
    );
    assertEquals(kind, "overflow");
    assertStringIncludes(message, 'int("cast")');
  });
});

describe("an enum with codes", () => {
  const Level = s.enumOf({ debug: 10, info: 2 ** 40 });
  const Verb = s.enumOf({ other: "?", get: "GET" }, { open: true });

  it("writes and reads its codes", () => {
    const level: "debug" | "info" = unwrap(s.fromVector(Level, [2 ** 40]));
    assertEquals([level, written(Level, "debug")], ["info", 10n]);
    assertEquals(
      [read(Verb, "GET"), read(Verb, "PUT"), written(Verb, "other")],
      ["get", { code: "PUT" }, "?"],
    );
    assertEquals(
      read(s.enumOf({ other: 0 }, { open: true }), 2n ** 64n - 1n),
      2n ** 64n - 1n,
    );
    assertEquals(unwrap(s.toVector(s.record({ verb: s.optional(Verb) }), {})), [
      0n,
    ]);
  });

  it("shows a code that it refuses", () => {
    assertEquals(
      errorOf(s.fromVector(Level, [1])).message,
      "Cannot decode: enum code 1 at offset 2 is unknown",
    );
    assertStringIncludes(
      errorOf(s.fromVector(Level, [2n ** 64n - 1n])).message,
      "18446744073709551615",
    );
    assertEquals(errorOf(s.fromVector(Verb, [1])).kind, "type-mismatch");
    assertEquals(errorOf(s.encode(Level, 10 as never)).kind, "type-mismatch");
    assertEquals(
      errorOf(s.encode(Level, "toString" as never)).kind,
      "invalid-value",
    );
  });

  it("needs distinct codes of one type", () => {
    for (
      const codes of [
        {},
        { a: 1, b: 1 },
        { a: 1, b: "x" },
        { a: "x", b: 1 },
        { a: -1 },
        { a: 0.5 },
        { a: 2 ** 53 },
        { a: 1n },
        { a: "\ud800" },
        new Map([["a", 1]]),
      ]
    ) {
      assertThrows(() => s.enumOf(codes as never), TypeError);
    }
  });
});

describe("variant", () => {
  const List = s.array(s.variant);

  it("is any one element", () => {
    const bytes = packed(7, 2n ** 64n - 1n, "é", Uint8Array.of(1));
    const values = [7n, 2n ** 64n - 1n, "é", Uint8Array.of(1)];
    assertEquals(
      unwrap(s.decode(List, bytes, { integers: "number" } as never)),
      values,
    );
    assertEquals(
      unwrap(s.encode(List, [7, 2n ** 64n - 1n, "é", Uint8Array.of(1).buffer])),
      bytes,
    );
    const json = [7, { uint: "18446744073709551615" }, "é", { hex: "01" }];
    assertEquals([unwrap(toJson(List, values)), unwrap(fromJson(List, json))], [
      json,
      values,
    ]);
    assertEquals(unwrap(fromJson(List, [{ base64: "AQ==" }, { hex: "aB" }])), [
      Uint8Array.of(1),
      Uint8Array.of(0xab),
    ]);
  });

  it("refuses what is none", () => {
    for (
      const [value, kind] of [
        [-1, "out-of-range"],
        [2n ** 64n, "out-of-range"],
        [null, "type-mismatch"],
        ["\ud800", "invalid-string"],
      ]
    ) {
      assertEquals(faultOf(s.encode(List, [value as never])), [kind, [0], 0]);
    }
    for (
      const json of [
        -1,
        0.5,
        2 ** 53,
        null,
        true,
        [],
        {},
        { hex: "1" },
        { hex: "zz" },
        { uint: 1 },
        { uint: "-0" },
        { uint: "18446744073709551616" },
        { hex: "", uint: "1" },
      ]
    ) {
      assertEquals(errorOf(fromJson(List, [json])).path, [0]);
    }
  });

  it("follows copy and invalidUtf8", () => {
    const bytes = fromHex("02 0101ff 020107");
    assertEquals(errorOf(s.decode(List, bytes)).kind, "invalid-utf8");
    const [text, view] = unwrap(
      s.decode(List, bytes, { invalidUtf8: "replace", copy: false }),
    );
    const [, copy] = unwrap(s.decode(List, bytes, { invalidUtf8: "replace" }));
    bytes[6] = 8;
    assertEquals([text, view, copy], [
      "\ufffd",
      Uint8Array.of(8),
      Uint8Array.of(7),
    ]);
  });

  it("has no mark, and is no key", () => {
    for (
      const inner of [
        s.variant,
        s.doc(s.variant, "x"),
        s.refine(s.variant, Boolean),
      ] as Any[]
    ) {
      for (const wrap of [s.optional, s.nullable, s.retired]) {
        malformed(() => (wrap as (inner: Any) => unknown)(inner), "variant");
      }
      malformed(() => s.partial(s.record({ inner })), "variant");
      malformed(() => s.set(inner), "variant");
      malformed(() => s.map(inner, s.uint), "variant");
    }
    const Late = s.record({ late: s.optional(s.lazy(() => s.variant)) });
    assertEquals([
      errorOf(s.encode(Late, {})).kind,
      errorOf(s.fromVector(Late, [0])).kind,
    ], ["invalid-input", "invalid-input"]);
  });
});

describe("byteString", () => {
  const [raw, bytes] = [Uint8Array.of(0xff), fromHex("01 0101ff")];

  it("is a string that is not checked", () => {
    assertEquals(unwrap(s.encode(s.byteString, raw)), bytes);
    assertEquals(
      unwrap(s.decode(s.byteString, bytes, { invalidUtf8: "replace" })),
      raw,
    );
    assertEquals(
      unwrap(s.decode(s.byteString, bytes, { copy: true })).buffer.byteLength,
      1,
    );
    assertEquals(
      errorOf(s.fromVector(s.byteString, [raw])).kind,
      "type-mismatch",
    );
    assertEquals(
      errorOf(s.encode(s.byteString, "a" as never)).kind,
      "type-mismatch",
    );
    assertEquals(
      errorOf(s.encode(s.byteString, detached(Uint8Array.of(1)))).kind,
      "invalid-input",
    );
    assertEquals(unwrap(toJson(s.byteString, raw)), "/w==");
  });

  it("has the marks of string and the bounds of bytes", () => {
    const marks = (inner: Any) =>
      unwrap(
        s.toVector(s.tuple([s.optional(inner), s.nullable(inner)]), [
          undefined,
          null,
        ]),
      );
    assertEquals(marks(s.byteString), marks(s.string));
    const Short = s.constrain(s.byteString, { maxLength: 1 });
    assertEquals(
      [s.fromVector(Short, ["e"]).ok, s.fromVector(Short, ["é"]).ok],
      [true, false],
    );
  });

  it("is compared by its bytes as a key", () => {
    const Keys = s.set(s.byteString);
    for (const invalidUtf8 of ["error", "replace"] as const) {
      assertEquals(
        unwrap(
          s.decode(Keys, fromHex("03 0101ff 0101fe 0103323535"), {
            invalidUtf8,
          }),
        ).size,
        3,
      );
      assertEquals(
        faultOf(s.decode(Keys, fromHex("02 0101ff 0101ff"), { invalidUtf8 })),
        ["invalid-value", [1], 1],
      );
    }
    assertEquals(s.encode(Keys, new Set([raw, Uint8Array.of(0xfe)])).ok, true);
    assertEquals(s.encode(Keys, new Set([raw, raw.slice()])).ok, false);
  });

  it("is skipped unchecked in a retired place of any type", () => {
    for (const old of [s.byteString, s.string, s.uint] as Any[]) {
      assertEquals(
        unwrap(s.decode(s.record({ old: s.retired(old) }), bytes)),
        {},
      );
    }
  });

  it("is kept unchecked by an older record", () => {
    const Older = s.record({});
    assertEquals(
      unwrap(s.encode(Older, unwrap(s.decode(Older, bytes)))),
      bytes,
    );
  });

  it("is kept unchecked as an unknown case", () => {
    const Older = s.union({ other: s.record({}) }, { unknown: "other" });
    const newer = Uint8Array.of(2, 0, 1, 1, 1, 0xff);
    assertEquals(
      unwrap(s.encode(Older, unwrap(s.decode(Older, newer)))),
      newer,
    );
  });
});
