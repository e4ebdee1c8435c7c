// Damages valid messages, JSON forms and descriptions, and checks every reader
// against the others. Usage: deno task fuzz [--seed N] [--seconds N]

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import process from "node:process";
import { parseArgs } from "node:util";
import { pack, unpack, unwrap } from "../mod.ts";
import { describe, toJson } from "../src/reflect/mod.ts";
import * as s from "../src/schema/mod.ts";
import {
  assertCompiledAgrees,
  assertDescriptionIsJudged,
  assertEdgeAgrees,
  assertJsonIsJudged,
  assertLazyAgrees,
  assertSchemaAgrees,
  assertStreamsAgree,
} from "./support/agreement.ts";
import {
  anyBytes,
  damage,
  edits,
  options,
  schemaOptions,
} from "./support/arbitraries.ts";
import { damageJson, jsonEdits } from "./support/json_edits.ts";
import { plainPack, plainUnpack } from "./support/plain_codec.ts";
import { outcome } from "./support/results.ts";
import { anySchema, schemaAndValue } from "./support/schemas.ts";
import { chunkSizes, cut } from "./support/streams.ts";

const RUNS_PER_ROUND = 500;

const { values } = parseArgs({
  options: {
    seed: { type: "string", default: `${Date.now() % 1e9}` },
    seconds: { type: "string", default: "60" },
  },
});
const [firstSeed, seconds] = [Number(values.seed), Number(values.seconds)];
if (!Number.isInteger(firstSeed) || !(seconds > 0)) {
  console.error("--seed takes an integer, and --seconds a number above 0");
  process.exit(2);
}

const message = fc.oneof(
  fc.tuple(anySchema, anyBytes),
  fc.tuple(schemaAndValue, edits).map(([[sample, value], changes]) =>
    [sample, damage(unwrap(s.encode(sample.schema, value)), changes)] as const
  ),
);

const PROPERTIES = {
  messages: fc.asyncProperty(
    message,
    options,
    schemaOptions,
    chunkSizes,
    fc.oneof(fc.constant(Infinity), fc.nat(300)),
    async ([{ schema }, bytes], options, typedOptions, sizes, maxBytes) => {
      const result = unpack(bytes, options);
      assertEquals(outcome(result), plainUnpack(bytes, options));
      if (result.ok) {
        assertEquals(unwrap(pack(result.value)), plainPack(result.value));
      }
      assertLazyAgrees(bytes, options);
      assertSchemaAgrees(schema, bytes, typedOptions);
      assertCompiledAgrees(schema, bytes, typedOptions);
      await assertEdgeAgrees(
        schema,
        [...cut(bytes, sizes)],
        typedOptions,
        maxBytes,
      );
      await assertStreamsAgree(bytes, [...cut(bytes, sizes)], {
        ...options,
        maxBytes,
      });
    },
  ),
  "JSON forms": fc.property(
    schemaAndValue,
    jsonEdits,
    ([{ schema }, value], changes) =>
      assertJsonIsJudged(
        schema,
        damageJson(unwrap(toJson(schema, value)), changes),
      ),
  ),
  descriptions: fc.property(
    message,
    jsonEdits,
    ([{ schema }, bytes], changes) =>
      assertDescriptionIsJudged(
        damageJson(describe({ T: schema }), changes),
        bytes,
      ),
  ),
};

// Time is checked between rounds, so that shrinking a find is never cut short.
const deadline = performance.now() + seconds * 1000;
let seed = firstSeed;
do {
  for (const [name, property] of Object.entries(PROPERTIES)) {
    const run = await fc.check<unknown[]>(property as never, {
      seed,
      numRuns: RUNS_PER_ROUND,
    });
    if (!run.failed) continue;
    console.error(`Found in ${name} with --seed ${seed}, and shrunk to:`);
    console.error(fc.stringify(run.counterexample), run.errorInstance);
    process.exit(1);
  }
  seed++;
} while (performance.now() < deadline);
const inputs = (seed - firstSeed) * RUNS_PER_ROUND *
  Object.keys(PROPERTIES).length;
console.log(`No fault in ${inputs} inputs from seed ${firstSeed}`);
