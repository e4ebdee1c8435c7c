import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Ajv2020 } from "ajv/dist/2020.js";
import { fullFormats } from "ajv-formats/dist/formats.js";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { fromJson, toJson, toJsonSchema } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { seeded } from "../support/arbitraries.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { plainName, schemasNamedBy } from "../support/schemas.ts";

const ajv = new Ajv2020({
  formats: fullFormats,
  ownProperties: true,
  strictTuples: false,
  validateSchema: true,
});
const validatorOf = (
  schema: s.Schema<unknown, never>,
  io: "input" | "output",
) => ajv.compile(toJsonSchema(schema, { io }) as object);
const asSent = (json: unknown) => JSON.parse(JSON.stringify(json) ?? "null");

/** What JSON Schema cannot say, which are all rules about values of the right type. */
const UNSAYABLE =
  /repeats|same bytes|base64|ISO 8601|surrogate|does not fit a Float|integer from (0 to 2\^64|-\(2\^63)|string of digits|graph's|has count 0/;

describe("toJsonSchema", () => {
  it("is agreed with by Ajv, for good and damaged JSON", () => {
    let refused = 0;
    const samples = schemasNamedBy(plainName).chain((sample) =>
      fc.tuple(
        fc.constant(sample),
        fc.array(fc.tuple(sample.values, jsonEdits), {
          minLength: 6,
          maxLength: 6,
        }),
      )
    );
    fc.assert(
      fc.property(samples, ([{ schema }, trials]) => {
        const [gives, takes] = [
          validatorOf(schema, "output"),
          validatorOf(schema, "input"),
        ];
        const hasUnsayableBound = /"pattern"|base64/.test(
          JSON.stringify(toJsonSchema(schema)),
        );
        for (const [value, changes] of trials) {
          const json = asSent(unwrap(toJson(schema, value)));
          assert(
            gives(json) && takes(json),
            JSON.stringify([json, gives.errors, takes.errors]),
          );
          const damaged = asSent(damageJson(json, changes));
          const result = fromJson(schema, damaged);
          if (
            !result.ok &&
            (UNSAYABLE.test(result.error.message) ||
              hasUnsayableBound &&
                /is (above|below)/.test(result.error.message))
          ) continue;
          assertEquals(
            takes(damaged),
            result.ok,
            JSON.stringify([damaged, result.ok || result.error.message]),
          );
          if (!result.ok) refused++;
        }
      }),
      seeded(120),
    );
    assertLess(100, refused);
  });

  it("keeps a doc that is inside bounds", () => {
    for (const inner of [s.string, s.array(s.uint)] as s.Schema<object>[]) {
      const schema = s.constrain(s.doc(inner, "Name."), { maxLength: 9 });
      assertEquals(
        (toJsonSchema(schema) as { description: string }).description,
        "Name.",
      );
    }
  });

  it("has docs, bounds, defaults and recursion", () => {
    const Tree: s.Schema<unknown, never> = s.doc(
      s.record({
        size: s.doc(s.optional(s.constrain(s.uint, { max: 9 }), 1), "Its size"),
        parts: s.constrain(s.array(s.lazy(() => Tree)), { maxLength: 2 }),
      }),
      "A tree",
    );
    const tree = {
      description: "A tree",
      type: "object",
      properties: {
        size: {
          description: "Its size",
          type: "integer",
          minimum: 0,
          maximum: 9,
          default: 1,
        },
        parts: { type: "array", items: { $ref: "#/$defs/Root" }, maxItems: 2 },
      },
      required: ["size", "parts"],
    };
    assertEquals<unknown>(toJsonSchema(Tree), {
      $schema: "https://json-schema.org/draft/2020-12/schema",
      ...tree,
      $defs: { Root: tree },
    });
    const takes = validatorOf(
      s.constrain(s.dict(s.uint), { minLength: 1, maxLength: 1 }),
      "input",
    );
    assertEquals(
      [{}, [], { a: 1 }, { a: 1, b: 2 }].map((json) => takes(json)),
      [false, false, true, false],
    );
  });
});
