// The table in docs/zod.md, run on both libraries.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { z } from "zod";
import * as s from "../../src/schema/mod.ts";

const [zPair, Pair] = [
  z.object({ a: z.string(), b: z.boolean() }),
  s.record({ a: s.string, b: s.bool }),
];
const isEven = (n: number) => n % 2 === 0;

// deno-fmt-ignore
const TWINS: [z.ZodType, s.Schema<unknown, never>][] = [
  [zPair, Pair],
  [z.number(), s.float("compact")],
  [z.int(), s.int("compact")],
  [z.date(), s.date("compact")],
  [z.uuid(), s.uuid],
  [z.email(), s.refine(s.string, z.email())],
  [z.array(z.int()), s.array(s.int("compact"))],
  [z.record(z.string(), z.string()), s.dict(s.string)],
  [z.enum(["a", "b"]), s.enumOf(["a", "b"])],
  [z.discriminatedUnion("type", [zPair.extend({ type: z.literal("pair") })]), s.tagged("type", { pair: Pair })],
  [z.int().nullable().optional(), s.optional(s.nullable(s.int("compact")))],
  [z.int().nullable().default(1), s.optional(s.nullable(s.int("compact")), 1)],
  [z.int().min(1).max(9), s.constrain(s.int("compact"), { min: 1, max: 9 })],
  [z.string().min(1).max(9), s.constrain(s.string, { minLength: 1, maxLength: 9 })],
  [z.int().refine(isEven), s.refine(s.int("compact"), isEven)],
  [zPair.extend({ type: z.string() }), s.extend(Pair, { type: s.string })],
  [zPair.pick({ a: true }), s.pick(Pair, ["a"])],
  [zPair.omit({ a: true }), s.omit(Pair, ["a"])],
];

const VALUES = [
  undefined,
  null,
  0,
  3,
  1.5,
  "",
  "a",
  "a@example.com",
  "123e4567-e89b-42d3-a456-426614174000",
  new Date(0),
  [1],
  ["a"],
  { a: "a" },
  { a: "a", b: true, type: "pair" },
];

describe("our spelling of a zod schema", () => {
  it("takes the same values, and gives the same", () => {
    for (const [i, [theirs, ours]] of TWINS.entries()) {
      const [expected, given] = [theirs, ours].map((schema) =>
        VALUES.map((value) => {
          const verdict = schema["~standard"].validate(value) as {
            issues?: unknown;
            value?: unknown;
          };
          return verdict.issues ? "refused" : verdict.value;
        })
      );
      assertEquals(given, expected, `row ${i}`);
      assertLess(1, new Set(given).size);
    }
  });
});
