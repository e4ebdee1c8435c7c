// Damages valid messages, and checks every decoder against the others and the
// plain one. Usage: deno task fuzz [--seed N] [--seconds N]

import { assertEquals } from "@std/assert";
import fc from "fast-check";
import process from "node:process";
import { parseArgs } from "node:util";
import { pack, unpack, unwrap } from "../mod.ts";
import * as s from "../src/schema/mod.ts";
import {
  assertLazyAgrees,
  assertSchemaAgrees,
  assertStreamsAgree,
} from "./support/agreement.ts";
import { anyBytes, damage, edits, options } from "./support/arbitraries.ts";
import { toHex } from "./support/hex.ts";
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

const property = fc.asyncProperty(
  message,
  options,
  chunkSizes,
  fc.oneof(fc.constant(Infinity), fc.nat(300)),
  async ([{ schema }, bytes], options, sizes, maxBytes) => {
    const result = unpack(bytes, options);
    assertEquals(outcome(result), plainUnpack(bytes, options));
    if (result.ok) {
      assertEquals(unwrap(pack(result.value)), plainPack(result.value));
    }
    assertLazyAgrees(bytes, options);
    assertSchemaAgrees(schema, bytes);
    await assertStreamsAgree(bytes, [...cut(bytes, sizes)], {
      ...options,
      maxBytes,
    });
  },
);

// Time is checked between rounds, so that shrinking a find is never cut short.
const deadline = performance.now() + seconds * 1000;
let seed = firstSeed;
do {
  const run = await fc.check(property, { seed, numRuns: RUNS_PER_ROUND });
  if (run.failed) {
    const [[schema, bytes], options, chunks, maxBytes] = run.counterexample!;
    console.error(`Found with --seed ${seed}, and shrunk to:`);
    console.error({
      hex: toHex(bytes),
      options,
      chunks,
      maxBytes,
      schema: schema.name,
    });
    console.error(run.errorInstance);
    process.exit(1);
  }
  seed++;
} while (performance.now() < deadline);
console.log(
  `No fault in ${
    (seed - firstSeed) * RUNS_PER_ROUND
  } inputs from seed ${firstSeed}`,
);
