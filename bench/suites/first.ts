// What the first 1,000 posts cost a fresh server, which no engine has optimized yet. It runs on
// Deno, and its argument is the runtime that serves.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { unwrap } from "../../mod.ts";
import { MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { bundleForWorkerd } from "../../tests/support/bundle.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { root } from "../../tests/support/tools.ts";
import { withServer } from "../../tests/system/servers.ts";
import { apiPayloads, type Payload } from "../data/api_payloads.ts";
import { shuffled } from "../data/random.ts";
import { costOfSeries, rawRequest } from "../harness/load.ts";
import {
  geometricMean,
  median,
  printTable,
  ratio,
} from "../harness/measure.ts";
import { serverRuntime } from "../harness/runtimes.ts";

const POSTS = 1000;
const ROUNDS = 7;

const { title, launch } = serverRuntime(Deno.args[0]!);
const library = (path: string) => join(root, "bench/node_modules", path);

/** A module as a user would write it. `kinds` gives the peer's builders the names of ours. */
const jsonServer =
  (imports: string, kinds: string, check: string) => ({ source }: Payload) =>
    `${imports}
   const Payload = ((s) => { ${source} })({ ${kinds} });
   export default { async fetch(request) {
     const json = await request.json();
     return new Response("ok", { status: ${check}.success ? 200 : 400 });
   } };`;

const ourServer = (options: string) => ({ source }: Payload) =>
  `import { decodeBody, errorResponse } from "@nir3x/variantvector/edge";
   import * as s from "@nir3x/variantvector/schema";
   const Payload = (() => { ${source} })();
   export default { async fetch(request) {
     const result = await decodeBody(Payload, request${options});
     return result.ok ? new Response("ok") : errorResponse(result.error);
   } };`;

/** The first is the one that the others are measured against. */
const SERVERS = Object.entries({
  "`request.json()` with zod": jsonServer(
    `import * as z from "${library("zod/index.js")}";`,
    "record: z.object, array: z.array, optional: z.optional, nullable: z.nullable, " +
      "string: z.string(), uint: z.int().nonnegative(), bool: z.boolean()",
    "Payload.safeParse(json)",
  ),
  "`decodeBody`": ourServer(""),
  "`decodeBody` with `trustLength`": ourServer(", { trustLength: true }"),
  "`request.json()` with valibot": jsonServer(
    `import * as v from "${library("valibot/dist/index.mjs")}";`,
    "record: v.object, array: v.array, optional: v.optional, nullable: v.nullable, " +
      "string: v.string(), uint: v.pipe(v.number(), v.safeInteger(), v.minValue(0)), bool: v.boolean()",
    "v.safeParse(Payload, json)",
  ),
});

/** For each server, its median cost of a post in nanoseconds. A post that is refused stops the run. */
async function costsOf(payload: Payload, folder: string): Promise<number[]> {
  const modules = SERVERS.map(([, sourceOf], i) => {
    const module = join(folder, `server${i}.mjs`);
    writeFileSync(module, sourceOf(payload));
    writeFileSync(module, bundleForWorkerd(module));
    return module;
  });
  const [value] = payload.records;
  const samples = SERVERS.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [name]] of shuffled([...SERVERS.entries()])) {
      const [type, body] = name.includes("json()")
        ? ["application/json", new TextEncoder().encode(JSON.stringify(value))]
        : [MEDIA_TYPE, unwrap(s.encode(payload.schema, value as never))];
      await withServer(launch, modules[i]!, async (url, _, pid) => {
        const request = rawRequest(url, { "content-type": type }, body);
        samples[i]!.push(await costOfSeries(url, pid, request, POSTS));
      });
    }
  }
  return samples.map(median);
}

const payloads = [apiPayloads[2]!, apiPayloads[5]!];
const costs: number[][] = [];
for (const payload of payloads) {
  costs.push(await inScratchFolder((folder) => costsOf(payload, folder)));
}

printTable(`${title}: first requests`, [
  [
    `relative to ${SERVERS[0]![0]}`,
    ...payloads.map(({ name }) => name),
    "mean",
  ],
  ...SERVERS.slice(1).map(([name], i) => {
    const speeds = costs.map((each) => each[0]! / each[i + 1]!);
    return [name, ...[...speeds, geometricMean(speeds)].map(ratio)];
  }),
  [
    "its own CPU time",
    ...costs.map(([ns]) => `${(ns! / 1000).toFixed(0)} µs`),
    "",
  ],
]);
