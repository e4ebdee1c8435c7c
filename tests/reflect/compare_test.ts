import { assert, assertEquals, assertLess } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { compare, describe, fromDescription } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { seeded } from "../support/arbitraries.ts";
import { assertSameMeaning } from "../support/meaning.ts";
import {
  editDescription,
  manyEdits,
  safeChain,
  schemaEdits,
} from "../support/schema_edits.ts";
import { anySchema } from "../support/schemas.ts";
import { valuesOf } from "../support/values.ts";

type Any = s.Schema<unknown, never>;

const {
  array,
  enumOf,
  nullable,
  optional,
  record,
  retired,
  string,
  uint,
  union,
} = s;
const open = (...names: string[]) => enumOf(names, { open: true });
const one = (a: Any) => record({ a });

const changesOf = (before: Any, after: Any) =>
  compare(describe({ T: before }), describe({ T: after })).map((
    { severity, path },
  ) => `${severity} ${path.join(".")}`);

// deno-fmt-ignore
const CHANGES: [Any, Any, ...string[]][] = [
  [one(uint), one(s.refine(s.lazy(() => uint), Boolean))],
  [s.float32Array, s.typedArray(Float32Array)],
  [one(uint), record({ a: uint, b: optional(uint) }), "safe T.b"],
  [one(uint), record({ a: uint, b: nullable(uint) }), "safe T.b"],
  [one(uint), record({ b: uint }), "safe T.b"],
  [one(optional(uint)), one(retired(uint)), "safe T.a"],
  [one(optional(uint, 1)), one(optional(uint, 2)), "breaking T.a"],
  [one(optional(uint, 1)), one(optional(uint)), "breaking T.a"],
  [one(optional(uint)), one(optional(uint, 1)), "breaking T.a"],
  [one(optional(one(uint), { a: 1 } as never)), one(optional(record({ a: uint, b: optional(uint) }), { a: 1 })), "safe T.a.b"],
  [one(nullable(uint)), one(optional(nullable(uint), null))],
  [enumOf(["a"]), open("a"), "readers-first T"],
  [open("a"), enumOf(["a"]), "breaking T"],
  [s.graph<object>((ref) => one(array(ref))), s.graph<object>((ref) => record({ a: array(ref), b: optional(uint) })), "readers-first T.b"],
  [one(nullable(uint)), one(optional(nullable(uint))), "safe T.a"],
  [open("a"), open("a", "b"), "safe T.b"],
  [one(uint), s.tuple([uint]), "safe T"],
  [s.dict(uint), s.map(string, uint), "safe T"],
  [union({ a: one(uint) }), s.tagged("type", { a: one(uint) }), "safe T"],
  [enumOf(["a"]), enumOf(["a", "b"]), "readers-first T.b"],
  [s.set(open("a")), s.set(open("a", "b")), "safe T.b"],
  [union({ a: uint }), union({ a: uint, b: uint }), "readers-first T.b"],
  [one(uint), one(optional(uint)), "readers-first T.a"],
  [one(uint), one(retired(uint)), "readers-first T.a"],
  [one(optional(uint)), one(retired(string)), "readers-first T.a"],
  [array(one(s.int("compact"))), array(one(s.i64("compact"))), "readers-first T.a"],
  [s.set(uint), array(uint), "readers-first T"],
  [record({ a: string, b: string }), record({ b: string, a: string }), "breaking T.a", "breaking T.b"],
  [one(string), record({ b: optional(string), a: string }), "breaking T.a"],
  [enumOf(["a", "b"]), enumOf(["b", "a"]), "breaking T.a", "breaking T.b"],
  [record({ a: uint, b: optional(uint) }), one(uint), "breaking T.b"],
  [one(retired(uint)), one(optional(uint)), "breaking T.a"],
  [one(retired(uint)), one(retired(string)), "breaking T.a"],
  [one(uint), record({ a: uint, b: uint }), "breaking T.b"],
  [one(optional(uint)), one(uint), "breaking T.a"],
  [union({ a: uint, b: uint }), union({ a: uint, b: retired(uint) }), "breaking T.b"],
  [one(uint), s.doc(one(s.doc(uint, "A")), "T")],
  [one(uint), one(s.constrain(uint, { min: 0 }))],
  [s.constrain(uint, { max: 1 }), s.constrain(uint, { max: 2 }), "readers-first T"],
  [s.constrain(array(uint), { maxLength: 1 }), array(uint), "readers-first T"],
  [s.constrain(uint, { max: 2 }), s.constrain(uint, { min: 1, max: 3 }), "breaking T"],
  [one(string), one(s.constrain(string, { maxLength: 9 })), "breaking T.a"],
  [s.float("compact"), s.constrain(s.float("compact"), { max: Infinity }), "breaking T"],
  [union({ a: record({}) }, { unknown: "a" }), union({ a: record({}), b: uint }, { unknown: "a" }), "safe T.b"],
  [uint, s.int("compact"), "breaking T"],
  [s.u64, uint, "breaking T"],
  [one(uint), optional(one(uint)), "breaking T"],
];

function ring(length: number, leaf: Any): Any {
  let node: Any = s.lazy(() => node);
  for (let i = 0; i < length; i++) {
    node = record({ leaf, left: optional(node), right: array(node) });
  }
  return node;
}

suite("compare", () => {
  it("judges each kind of change", () => {
    for (const [i, [before, after, ...expected]] of CHANGES.entries()) {
      assertEquals(changesOf(before, after), expected, `row ${i}`);
    }
  });

  it("with json also judges as JSON clients see it", () => {
    const openUnion = (more: object) =>
      union({ a: record({}), ...more }, { unknown: "a" });
    for (
      const [before, after, expected] of [
        [one(uint), record({ b: uint }), "breaking"],
        [enumOf(["a"]), enumOf(["b"]), "breaking"],
        [one(uint), s.tuple([uint]), "breaking"],
        [uint, s.u64, "breaking"],
        [
          s.tagged("a", { x: record({}) }),
          s.tagged("b", { x: record({}) }),
          "breaking",
        ],
        [open("a"), open("a", "b"), "readers-first"],
        [openUnion({}), openUnion({ b: uint }), "readers-first"],
        [s.tuple([]), s.tuple([optional(uint)]), "readers-first"],
        [s.set(uint), array(uint), "readers-first"],
        [one(retired(uint)), record({ b: retired(uint) }), "safe"],
        [one(uint), record({ a: uint, b: optional(uint) }), "safe"],
      ] as [Any, Any, string][]
    ) {
      assertEquals<unknown>(
        compare(describe({ T: before }), describe({ T: after }), { json: true })
          .map(({ severity }) => severity),
        [expected],
      );
    }
  });

  it("names schemas that come and go, and a shared one once", () => {
    const named = (Item: Any) => ({
      Item,
      Order: record({ first: Item, rest: array(Item) }),
    });
    const changes = compare(
      describe({ ...named(one(uint)), Old: uint }),
      describe({ ...named(one(string)), New: uint }),
    );
    assertEquals(changes.map(({ severity, path }) => [severity, ...path]), [
      ["breaking", "Old"],
      ["safe", "New"],
      ["breaking", "Item", "a"],
    ]);
  });

  it("calls a description that it cannot read breaking", () => {
    assertEquals(
      compare({ version: 9, schemas: {} }, describe({})).map(({ severity }) =>
        severity
      ),
      ["breaking"],
    );
  });

  it("stays linear for recursive and widely shared schemas", () => {
    assertEquals(changesOf(ring(3000, uint), ring(3000, uint)), []);
    assertEquals(changesOf(ring(3, uint), ring(5, uint)), []);
    assertEquals(changesOf(ring(100, uint), ring(100, s.u64)).length, 100);
    const steps = changesOf(ring(3000, uint), ring(3001, s.u64));
    assertEquals(steps.at(-1), "breaking ");
    assertLess(steps.length, 3000);
  });

  it("lets no chain of safe steps misread", () => {
    const sparse = fc.array(fc.constantFrom<Any>(uint, string, s.bytes), {
      minLength: 1,
      maxLength: 2,
    })
      .map((kinds) =>
        record(
          Object.fromEntries(kinds.map((kind, i) => [`f${i}`, optional(kind)])),
        )
      );
    let steps = 0;
    fc.assert(
      fc.property(
        fc.oneof(sparse, anySchema.map(({ schema }) => schema)),
        manyEdits,
        fc.nat(),
        (schema, edits, seed) => {
          const versions = safeChain(describe({ T: schema }), edits).map((
            version,
          ) => unwrap(fromDescription(version)).T!);
          steps += versions.length - 1;
          for (
            const [writer, reader] of versions.flatMap((
              version,
            ) => [[versions[0]!, version], [version, versions[0]!]])
          ) {
            for (
              const value of fc.sample(valuesOf(writer), { seed, numRuns: 2 })
            ) {
              const read = s.decode(reader!, unwrap(s.encode(writer!, value)));
              // An enum that was closed refuses a name that came after it was opened.
              if (read.ok) assertSameMeaning(writer, value, reader, read.value);
              else assertEquals(read.error.kind, "invalid-value");
            }
          }
        },
      ),
      seeded(60),
    );
    assertLess(100, steps);
  });

  it("is right about what each side reads, after random edits", () => {
    const verdicts = { "safe": 0, "readers-first": 0, "breaking": 0 };
    fc.assert(
      fc.property(
        anySchema,
        schemaEdits,
        fc.nat(),
        ({ schema }, edits, seed) => {
          const before = describe({ T: schema });
          const after = editDescription(before, edits);
          const rebuilt = fromDescription(after);
          fc.pre(rebuilt.ok);
          const [old, now] = [
            unwrap(fromDescription(before)).T!,
            rebuilt.value.T!,
          ];
          const severities = compare(before, after).map(({ severity }) =>
            severity
          );
          const verdict =
            (["breaking", "readers-first"] as const).find((worst) =>
              severities.includes(worst)
            ) ?? "safe";
          verdicts[verdict]++;
          const assertReads = (writer: s.Schema<unknown>, reader: Any) => {
            for (
              const value of fc.sample(valuesOf(writer), { seed, numRuns: 8 })
            ) {
              unwrap(s.decode(reader, unwrap(s.encode(writer, value))));
            }
          };
          if (verdict !== "breaking") assertReads(old, now);
          if (verdict === "safe") assertReads(now, old);
        },
      ),
      seeded(600),
    );
    assert(
      Object.values(verdicts).every((count) => count > 40),
      JSON.stringify(verdicts),
    );
  });
});
