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

/** Gives the text of a body, or undefined above the limit. */
const LIMITED_READER = `async function textOf(request) {
  const reader = request.body.getReader(), chunks = [];
  let size = 0;
  for (let step; !(step = await reader.read()).done; chunks.push(step.value)) {
    if ((size += step.value.length) > 8 << 20) return;
  }
  if (chunks.length === 1) return decoder.decode(chunks[0]);
  const bytes = new Uint8Array(size);
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return decoder.decode(bytes);
}
const decoder = new TextDecoder();`;

/** A module as a user would write it. The peer's builders take the names of ours. */
const valibotServer = (json: string) => ({ source }: Payload) =>
  `import * as v from "${library("valibot/dist/index.mjs")}";
   const Payload = ((s) => { ${source} })({
     record: v.object, array: v.array, optional: v.optional, nullable: v.nullable,
     string: v.string(), uint: v.pipe(v.number(), v.safeInteger(), v.minValue(0)), bool: v.boolean(),
   });
   ${LIMITED_READER}
   export default { async fetch(request) {
     return new Response("ok", { status: v.safeParse(Payload, ${json}).success ? 200 : 400 });
   } };`;

const ourServer = (options: string) => ({ source }: Payload) =>
  `import { decodeBody, errorResponse } from "@nir3x/variantvector/edge";
   import * as s from "@nir3x/variantvector/schema";
   const Payload = (() => { ${source} })();
   export default { async fetch(request) {
     const result = await decodeBody(Payload, request${options});
     return result.ok ? new Response("ok") : errorResponse(result.error);
   } };`;

/** Each of ours follows its rival. `request.json()` has no limit. */
const SERVERS = Object.entries({
  "valibot behind a reader with a limit": valibotServer(
    "JSON.parse(await textOf(request))",
  ),
  "`decodeBody`": ourServer(""),
  "valibot behind `request.json()`": valibotServer("await request.json()"),
  "`decodeBody` with `trustLength`": ourServer(", { trustLength: true }"),
});

/** For each server, its median cost of a post in nanoseconds. A post that is refused stops the run. */
async function costsOf(payload: Payload, folder: string): Promise<number[]> {
  const modules = SERVERS.map(([, sourceOf], i) => {
    const module = join(folder, `server${i}.mjs`);
    writeFileSync(module, sourceOf(payload));
    writeFileSync(module, bundleForWorkerd(module, "--minify"));
    return module;
  });
  const [value] = payload.records;
  const samples = SERVERS.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, [name]] of shuffled([...SERVERS.entries()])) {
      const [type, body] = name.includes("valibot")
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
    "CPU time, and speed relative to the row above",
    ...payloads.map(({ name }) => name),
    "mean",
  ],
  ...SERVERS.map(([name], i) => {
    const times = costs.map((each) => `${(each[i]! / 1000).toFixed(0)} µs`);
    if (i % 2 === 0) return [name, ...times, ""];
    const speeds = costs.map((each) => each[i - 1]! / each[i]!);
    return [
      name,
      ...times.map((time, k) => `${time}, ${ratio(speeds[k]!)}`),
      ratio(geometricMean(speeds)),
    ];
  }),
]);
