// The CPU time of a server process for each request, over loopback HTTP. It runs
// on Deno, and its argument is the runtime that serves.

import { deepStrictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleForWorkerd } from "../../tests/support/bundle.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { NODES, root } from "../../tests/support/tools.ts";
import { launchers, onNode, withServer } from "../../tests/system/servers.ts";
import { apiPayloads } from "../data/api_payloads.ts";
import { shuffled } from "../data/random.ts";
import { costOfRequest, rawRequest } from "../harness/load.ts";
import {
  geometricMean,
  median,
  printTable,
  ratio,
} from "../harness/measure.ts";
import { SERVERS } from "../peers/servers.ts";

const ROUNDS = 21;
const SLICE_MS = 60;
const WARM_UP_MS = 700;
const LIFETIME_MS = 600_000;

const [title, launch] = ({
  deno: ["Deno", launchers["deno serve"]],
  node: ["Node", onNode(NODES["Node LTS"])],
  bun: ["Bun", launchers.Bun],
  workerd: ["workerd", launchers.workerd],
} as const)[Deno.args[0] as "deno"];

/** The rival, and those whose names match ONLY if it is set. */
const names = Object.keys(SERVERS).filter((name, i) =>
  i === 0 || name.match(Deno.env.get("ONLY") ?? "")
);

/** For one payload: gives the cost of a request over so many milliseconds. */
type Measure = (duration: number) => Promise<number>;

async function measuresOf(
  name: string,
  base: URL,
  pid: number,
): Promise<Measure[]> {
  const { body, headers } = SERVERS[name]!;
  return await Promise.all(apiPayloads.map(async (_, i): Promise<Measure> => {
    const url = new URL(`Echo/P${i}`, base);
    const sent = new Uint8Array(body(i));
    const got =
      await (await fetch(url, { method: "POST", headers, body: sent })).bytes();
    // zod gives keys in its own order.
    const read = (bytes: Uint8Array) =>
      headers["content-type"] === "application/json"
        ? JSON.parse(new TextDecoder().decode(bytes))
        : bytes;
    deepStrictEqual(read(got), read(sent), name);
    const request = rawRequest(url, headers, sent);
    return (duration) => costOfRequest(url, pid, request, duration);
  }));
}

async function race(servers: Measure[][]): Promise<void> {
  for (const measure of shuffled(servers.flat())) await measure(WARM_UP_MS);
  const costs = servers.map((): number[] => []);
  for (const payload of apiPayloads.keys()) {
    const samples = servers.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const i of shuffled([...servers.keys()])) {
        samples[i]!.push(await servers[i]![payload]!(SLICE_MS));
      }
    }
    samples.forEach((each, i) => costs[i]!.push(median(each)));
  }
  printTable(`${title}: requests`, [
    [`relative to ${names[0]}`, ...apiPayloads.map(({ name }) => name), "mean"],
    ...names.slice(1).map((name, i) => {
      const speeds = costs[i + 1]!.map((cost, payload) =>
        costs[0]![payload]! / cost
      );
      return [name, ...speeds.map(ratio), ratio(geometricMean(speeds))];
    }),
    [
      "its own CPU time",
      ...costs[0]!.map((ns) => `${(ns / 1000).toFixed(0)} µs`),
      "",
    ],
  ]);
}

/** Each server is a process of its own, and all stay up so that they can take turns. */
async function startFrom(started: Measure[][], folder: string): Promise<void> {
  const name = names[started.length];
  if (name === undefined) return await race(started);
  const module = join(folder, `server${started.length}.mjs`);
  writeFileSync(
    module,
    `import { SERVERS } from "${
      join(root, "bench/peers/servers.ts")
    }"; export default { fetch: SERVERS["${name}"].start() };`,
  );
  writeFileSync(module, bundleForWorkerd(module));
  await withServer(
    launch,
    module,
    async (url, _, pid) =>
      startFrom([...started, await measuresOf(name, url, pid)], folder),
    LIFETIME_MS,
  );
}

await inScratchFolder((folder) => startFrom([], folder));
