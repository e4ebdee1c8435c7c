// What `validate` tells whoever fills in a form.

import { assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import { z } from "zod";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { describe, fromJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { seeded } from "../support/arbitraries.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { boom, errorOf } from "../support/results.ts";
import { schemaAndValue } from "../support/schemas.ts";

type Any = s.Schema<unknown, never>;

/** The same for the plain schema and the compiled one. */
function issuesOf(schema: Any, value: unknown): string[] {
  const [plain, compiled] = [schema, compile(schema)].map((each) =>
    each["~standard"].validate(value).issues?.map(({ path, message }) =>
      `${path.join(".")}: ${message}`
    ) ?? []
  );
  assertEquals(compiled, plain);
  return plain!;
}

interface Link {
  n: number;
  next?: Link;
}

suite("validate", () => {
  it("gives at most 100 issues, at any depth", () => {
    const wrappers: ((schema: Any, value: unknown) => [Any, unknown])[] = [
      (schema, value) => [schema, value],
      (schema, value) => [s.record({ a: schema, b: s.uint }), { a: value }],
      (schema, value) => [s.array(schema), [value, value]],
      (schema, value) => [s.map(s.uint, schema), new Map([[1, value]])],
      (schema, value) => [s.dict(s.optional(schema)), { a: value }],
      (schema, value) => [s.union({ a: schema }), { kind: "a", value }],
      (schema, value) => [s.refine(schema, boom), value],
      (
        schema,
        value,
      ) => [s.graph<object>(() => s.record({ a: schema })), { a: value }],
    ];
    for (
      const item of [
        s.uint,
        s.refine(s.string, () => false),
        s.constrain(s.string, { maxLength: 0 }),
      ]
    ) {
      for (const outer of wrappers) {
        for (const inner of wrappers) {
          for (const count of [100, 101, 999]) {
            const [schema, value] = outer(
              ...inner(s.array<unknown, never>(item), Array(count).fill("x")),
            );
            assertEquals(issuesOf(schema, value).length, 100);
          }
        }
      }
    }
    assertEquals(issuesOf(s.array(s.uint), Array(99).fill("x")).length, 99);
    assertEquals(issuesOf(s.array(s.uint), Array(2 ** 32 - 1)).length, 100);
  });

  it("agrees with encode and decode on damaged values", () => {
    fc.assert(
      fc.property(schemaAndValue, jsonEdits, ([{ schema }, value], changes) => {
        const damaged = damageJson(value, changes);
        const bytes = s.encode(schema, damaged);
        const decoded = bytes.ok ? s.decode(schema, bytes.value) : bytes;
        const verdict = schema["~standard"].validate(damaged);
        if (decoded.ok) assertEquals(verdict, { value: decoded.value });
        else {assertEquals(
            verdict.issues!.filter(({ message }) => /^Cannot/.test(message)),
            [],
          );}
      }),
      seeded(300),
    );
  });

  it("blames the field that chooses a case", () => {
    const cases = { card: s.record({}), old: s.retired(s.record({})) };
    const Pay = s.record({
      pay: s.tagged("type", cases),
      id: s.optional(s.union(cases)),
    });
    assertEquals(issuesOf(s.tagged("type", cases), {}), ["type: Required"]);
    assertEquals(issuesOf(Pay, { pay: { type: "old" }, id: { kind: 1 } }), [
      "pay.type: Must be one of the choices",
      "id.kind: Must be one of the choices",
    ]);
    assertEquals(issuesOf(Pay, {}), ["pay: Required"]);
  });

  it("names a graph's node by the way to it", () => {
    const Even = s.refine(s.uint, (n) => n % 2 === 0, "Must be even");
    const Chain = s.graph<Link>((ref) =>
      s.record({ n: Even, next: s.optional(ref) })
    );
    assertEquals(issuesOf(Chain, { n: 0, next: { n: "" } }), [
      "next.n: Must be a number",
    ]);
    const ring: Link = { n: 1 };
    ring.next = { n: 2, next: { n: 3, next: ring } };
    assertEquals(issuesOf(s.record({ all: s.array(Chain) }), { all: [ring] }), [
      "all.0.n: Must be even",
      "all.0.next.next.n: Must be even",
    ]);
    let long: Link = { n: 1 };
    for (let i = 0; i < 200_000; i++) long = { n: 0, next: long };
    assertEquals(
      Chain["~standard"].validate(long).issues![0]!.path.length,
      200_001,
    );
  });

  it("shows a check only the decoded value", () => {
    const seen: unknown[] = [];
    const Span = s.refine(
      s.record({ from: s.optional(s.uint, 5), to: s.uint }),
      (span) => (seen.push(span), span.from <= span.to),
    );
    assertEquals(Span["~standard"].validate({ to: 7, other: 1 }), {
      value: { from: 5, to: 7 },
    });
    assertEquals(seen, [{ from: 5, to: 7 }]);
    assertEquals(
      issuesOf(s.tuple([Span, Span, s.uint]), [{ to: 7 }, { to: 3 }, ""]),
      [
        "1: Is not valid",
        "2: Must be a number",
      ],
    );
    assertEquals(
      new Set(seen.map((span) => (span as { from: 5 }).from)),
      new Set([5]),
    );
  });

  it("says in a short sentence what is wanted", () => {
    const Url = s.transform(s.string, {
      decode: (text) => new URL(text),
      encode: String,
    });
    const cases: [Any, unknown, string][] = [
      [s.string, undefined, "Required"],
      [s.string, 1, "Must be a string"],
      [s.string, "\ud800", "String has a lone surrogate at position 0"],
      [s.uint, 1.5, "Must be an integer from 0 to 2^53-1"],
      [
        s.constrain(s.string, { minLength: 3 }),
        "ab",
        "Must have at least 3 characters",
      ],
      [
        s.constrain(s.array(s.uint), { maxLength: 1 }),
        [1, 2],
        "Must have at most 1 item",
      ],
      [
        s.constrain(s.bytes, { maxLength: 0 }),
        Uint8Array.of(1),
        "Must have at most 0 bytes",
      ],
      [
        s.constrain(s.float("compact"), { min: 0.5 }),
        0,
        "Must be at least 0.5",
      ],
      [s.float("compact"), NaN, "Must be a number"],
      [compile(s.optional(s.float("bits32"))), NaN, "Must be a number"],
      [s.constrain(s.u64, { max: 9n }), 10n, "Must be at most 9"],
      [s.enumOf(["a"]), "b", "Must be one of the choices"],
      [s.date("compact"), new Date(NaN), "Must be a valid date"],
      [s.uuid, "", "Must be a UUID"],
      [Url, "nowhere", "Is not valid"],
    ];
    for (const [a, value, message] of cases) {
      assertEquals(issuesOf(s.record({ a }), { a: value }), [`a: ${message}`]);
    }
  });

  it("gives your message alone, at your path", () => {
    const Name = s.constrain(s.string, { minLength: 3, message: "too short" });
    const Form = s.refine(
      s.record({ name: Name, password: s.string, again: s.string }),
      (form) => form.password === form.again,
      { message: "Passwords differ", path: ["again"] },
    );
    const form = { name: "abc", password: "a", again: "b" };
    assertEquals(issuesOf(Form, form), ["again: Passwords differ"]);
    assertEquals(issuesOf(Form, { ...form, name: "" }), ["name: too short"]);
    assertEquals(
      issuesOf(
        s.record({ a: s.refine(s.optional(s.uint), Boolean, "Pick one") }),
        {},
      ),
      ["a: Pick one"],
    );
    for (const schema of [Form, compile(Form)]) {
      assertEquals([
        errorOf(s.encode(schema, form)).message,
        errorOf(s.encode(schema, { ...form, name: "" })).message,
        errorOf(s.fromVector(schema, ["abc", "a", "b"])).message,
        errorOf(s.fromVector(schema, ["", "", ""])).message,
        errorOf(fromJson(schema, form)).message,
      ], [
        "Cannot encode again: Passwords differ",
        "Cannot encode name: too short",
        "Cannot decode again: value at offset 0 is refused: Passwords differ",
        "Cannot decode name: value at offset 1 is refused: too short",
        "Cannot convert JSON again: value is refused: Passwords differ",
      ]);
    }
    assertEquals(
      describe({ Name }),
      describe({ Name: s.constrain(s.string, { minLength: 3 }) }),
    );
  });

  it("gives all issues of a Standard Schema that is a check", () => {
    const Pair = s.record({ a: s.string, b: s.string });
    const check = z.object({ a: z.email("No address"), b: z.url("No URL") });
    const pair = { a: "", b: "" };
    assertEquals(issuesOf(s.refine(Pair, check), pair), [
      "a: No address",
      "b: No URL",
    ]);
    assertEquals(issuesOf(s.refine(Pair, check, "Wrong"), pair), [
      "a: Wrong",
      "b: Wrong",
    ]);
    assertEquals(issuesOf(s.refine(Pair, check, { path: ["in", 0] }), pair), [
      "in.0.a: No address",
      "in.0.b: No URL",
    ]);
  });

  it("takes no malformed wording", () => {
    for (
      const wording of [
        1,
        null,
        { message: 1 },
        { path: "a" },
        { path: [{}] },
        { mesage: "" },
      ]
    ) {
      assertThrows(
        () => s.refine(s.uint, Boolean, wording as never),
        TypeError,
      );
    }
    assertThrows(() => s.constrain(s.uint, { message: 1 as never }), TypeError);
    assertEquals(
      unwrap(s.fromVector(s.constrain(s.uint, { message: "Unused" }), [1])),
      1,
    );
  });
});

suite("a hook that throws", () => {
  it("gives a sentence for the person, and none of the exception", () => {
    const same = (text: string) => text;
    const Form = s.record({
      encode: s.transform(s.string, { decode: same, encode: boom }),
      decode: s.transform(s.string, { decode: boom, encode: same }),
      check: s.refine(s.string, boom),
    });
    assertEquals(issuesOf(Form, { encode: "", decode: "", check: "" }), [
      "encode: Is not valid",
      "decode: Is not valid",
      "check: Is not valid",
    ]);
  });
});
