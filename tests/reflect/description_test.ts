import { describeSubjects } from "../../src/reflect/description/describe.ts";
import { rebuild } from "../../src/reflect/description/from_description.ts";
import { service } from "../../src/service/mod.ts";
import format2 from "./description_2.json" with { type: "json" };
import {
  assert,
  assertEquals,
  assertLess,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import { runInNewContext } from "node:vm";
import { unwrap } from "../../mod.ts";
import { compare, describe, fromDescription } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { assertDescriptionIsJudged } from "../support/agreement.ts";
import { anyBytes, seeded } from "../support/arbitraries.ts";
import { bundle } from "../support/bundle.ts";
import { Everything, Tree } from "../support/every_kind.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { errorOf } from "../support/results.ts";
import { anySchema, schemaAndValue } from "../support/schemas.ts";
import version1 from "./description_1.json" with { type: "json" };

type Any = s.Schema<unknown, never>;

const ref = (name: string) => ({ kind: "ref", name });
const recordOf = (...schemas: unknown[]) => ({
  kind: "record",
  fields: schemas.map((schema, position) => ({
    position,
    name: `f${position}`,
    schema,
  })),
});
const chain = (
  length: number,
  link: (next: unknown) => unknown,
  last: unknown,
) =>
  Object.fromEntries(
    Array.from(
      { length: length + 1 },
      (_, i) => [`T${i}`, i < length ? link(ref(`T${i + 1}`)) : last],
    ),
  );

suite("a description", () => {
  // Users commit these files, so only the enum that had `unknown` may differ from description_1.json.
  const text = JSON.stringify({ ...version1, version: 5 })
    .replace('"unknown":"other"', '"open":true');

  it("has the same text, whatever the order of the names", () => {
    assertEquals(JSON.stringify(describe({ Tree, Everything })), text);
    assertEquals(
      JSON.stringify(describe(unwrap(fromDescription(version1)))),
      text,
    );
  });

  it("takes schemas of another copy of the package", () => {
    const code = bundle(
      'import * as all from "./tests/support/every_kind.ts"; globalThis.all = all;',
    );
    const { Everything, Tree } = runInNewContext(`${code}; all`, {
      TextEncoder,
      TextDecoder,
    });
    assertEquals(
      JSON.stringify(describe({ Everything, Tree })),
      text,
    );
  });

  it("rebuilds random schemas that read and write the same bytes", () => {
    fc.assert(
      fc.property(schemaAndValue, ([{ schema }, value]) => {
        const description = JSON.parse(JSON.stringify(describe({ T: schema })));
        const rebuilt = unwrap(fromDescription(description));
        const bytes = unwrap(s.encode(schema, value));
        assertEquals(
          unwrap(s.encode(rebuilt.T!, unwrap(s.decode(rebuilt.T!, bytes)))),
          bytes,
        );
        assertEquals(describe(rebuilt), description);
        assertEquals(compare(description, description), []);
      }),
      seeded(500),
    );
  });

  it("grows linearly with schemas that are widely shared or deep", () => {
    let shared: Any = s.uint;
    let deep: Any = s.uint;
    for (let i = 0; i < 2000; i++) {
      shared = s.record({ left: shared, right: shared });
      deep = s.array(deep);
    }
    const description = describe({ shared, deep });
    assertLess(JSON.stringify(description).length, 500_000);
    assertEquals(compare(description, description), []);
  });

  it("cannot be made of what is no schema, or has no end", () => {
    const endless = (): Any => s.array(s.lazy(() => endless()));
    assertThrows(
      () => describe({ A: 1 as never }),
      TypeError,
      '"A" must be a schema',
    );
    assertThrows(
      () => describe({ A: endless() }),
      TypeError,
      "a new schema each time",
    );
  });

  it("takes __proto__ and constructor as ordinary names", () => {
    const schemas = JSON.parse(
      '{ "__proto__": "uint", "constructor": { "kind": "ref", "name": "__proto__" } }',
    );
    const rebuilt = unwrap(fromDescription({ version: 1, schemas }));
    assertEquals(Object.keys(rebuilt), ["__proto__", "constructor"]);
    assert(Object.getPrototypeOf(rebuilt) === Object.prototype);
  });

  it("is refused with the place and the cause", () => {
    let deep: unknown = "uint";
    let shared: unknown = "uint";
    for (let i = 0; i < 100_000; i++) deep = { kind: "array", item: deep };
    for (let i = 0; i < 60; i++) {
      shared = { kind: "tuple", items: [shared, shared] };
    }
    const orEmpty = (schema: unknown) => ({
      kind: "optional",
      schema,
      fallback: {},
    });
    const cases: [object, string, string][] = [
      [
        { T: recordOf("text") },
        "invalid-description",
        "schemas.T.fields[0].schema: ",
      ],
      [{ T: "constructor" }, "invalid-description", '"constructor"'],
      [
        { T: ref("toString") },
        "invalid-description",
        '"toString" is not defined',
      ],
      [{ T: ref("T") }, "invalid-description", "refers to itself"],
      [
        { T: { kind: "optional", schema: ref("T") } },
        "invalid-description",
        "refers to itself",
      ],
      [
        chain(50_000, (next) => next, "uint"),
        "invalid-description",
        "over 64 steps",
      ],
      [
        {
          T: { kind: "nullable", schema: ref("U") },
          U: { kind: "optional", schema: "uint" },
        },
        "invalid-description",
        "malformed",
      ],
      [
        { T: { kind: "optional", schema: "uint", fallbak: 1 } },
        "invalid-description",
        '"fallbak"',
      ],
      [
        { T: { kind: "optional", schema: "uint", fallback: -1 } },
        "invalid-description",
        "does not fit",
      ],
      [
        { T: recordOf(orEmpty(ref("T"))) },
        "invalid-description",
        "needs itself",
      ],
      [
        {
          T: {
            kind: "record",
            fields: recordOf("uint", "int").fields.reverse(),
          },
        },
        "invalid-description",
        "position must be 0",
      ],
      [
        { T: { kind: "typedArray", type: "Function" } },
        "invalid-description",
        "no typed array",
      ],
      [
        chain(60, (next) => recordOf(orEmpty(next), orEmpty(next)), recordOf()),
        "limit-exceeded",
        "fallbacks stand for",
      ],
      [{ T: deep }, "limit-exceeded", "nests deeper"],
      [{ T: shared }, "limit-exceeded", "parts"],
      [
        { T: { kind: "enum", names: Array(2 ** 31) } },
        "limit-exceeded",
        "parts",
      ],
    ];
    for (const [schemas, kind, words] of cases) {
      const error = errorOf(fromDescription({ version: 1, schemas }));
      assertStringIncludes(error.message, words);
      assertEquals(error.kind, kind, words);
    }
    assertEquals(
      errorOf(fromDescription({ ...version1, version: 6 })).kind,
      "unknown-version",
    );
    for (const json of [null, [], "{}", {}, { version: 1 }]) {
      assertEquals(errorOf(fromDescription(json)).kind, "invalid-description");
    }
  });

  it("is judged soundly when damaged", () => {
    fc.assert(
      fc.property(
        anySchema,
        jsonEdits,
        anyBytes,
        ({ schema }, changes, bytes) =>
          assertDescriptionIsJudged(
            damageJson(describe({ T: schema }), changes),
            bytes,
          ),
      ),
      seeded(400),
    );
  });
});

suite("description format 2", () => {
  const Id = s.doc(s.constrain(s.u64, { min: 1n }), "An id");
  const Order = s.record({
    id: Id,
    weight: s.constrain(s.float("compact"), { min: -Infinity, max: 0.5 }),
  });
  const Event = s.tagged("type", { other: s.record({}), placed: Order }, {
    unknown: "other",
  });
  const shop = service({
    get: {
      method: "GET",
      doc: "Gets one.",
      input: Id,
      output: Order,
      errors: { gone: { status: 410, data: s.date("compact") } },
    },
    watch: { stream: Event },
  }, { errors: { unauthorized: { status: 401 } } });
  const subjects = { Order, pay: { input: s.record({ to: s.string }) }, shop };

  it("is written only for what needs it", () => {
    assertEquals(
      [
        Id,
        Event,
        s.doc(s.uint, ""),
        subjects.pay,
        s.partial(s.record({ a: s.nullable(s.uint) })),
      ].map((T) => describe({ T }).version),
      [2, 2, 2, 2, 1],
    );
    assertEquals(
      errorOf(fromDescription({ ...describe({ Id }), version: 1 })).kind,
      "invalid-description",
    );
  });

  it("is as pinned, and gives a route's parts by their places", () => {
    assertEquals(JSON.stringify(describe(subjects)), JSON.stringify(format2));
    assertEquals(
      JSON.stringify(describeSubjects(unwrap(rebuild(format2)))),
      JSON.stringify(format2),
    );
    const parts = unwrap(fromDescription(format2));
    assertEquals(Object.keys(parts).sort(), [
      "Order",
      "pay.input",
      "shop.get.errors.gone",
      "shop.get.input",
      "shop.get.output",
      "shop.watch.stream",
    ]);
    assertEquals(
      [0, 1].map((id) => s.fromVector(parts["shop.get.input"]!, [id]).ok),
      [false, true],
    );
  });

  it("refuses bounds that cannot hold, and malformed routes", () => {
    for (
      const part of [
        {
          schemas: { T: { kind: "constrain", min: 2, max: 1, schema: "uint" } },
        },
        {
          schemas: {
            T: {
              kind: "constrain",
              max: 1,
              schema: { kind: "ref", name: "L" },
            },
            L: { kind: "array", item: "uint" },
          },
        },
        {
          schemas: {
            T: {
              kind: "union",
              unknown: "a",
              cases: [{
                position: 0,
                name: "a",
                schema: { kind: "ref", name: "T" },
              }],
            },
          },
        },
        { routes: { r: { method: "PUT" } } },
        {
          services: {
            a: { routes: { r: { errors: { e: { status: 200 } } } } },
          },
        },
      ]
    ) {
      assertEquals(
        errorOf(fromDescription({ version: 2, schemas: {}, ...part })).kind,
        "invalid-description",
      );
    }
  });
});
