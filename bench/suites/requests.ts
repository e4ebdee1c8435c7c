// The CPU time of a server process for each request, over loopback HTTP. It runs
// on Deno, and its argument is the runtime that serves.

import { deepStrictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as s from "../../src/schema/mod.ts";
import { bundleForWorkerd } from "../../tests/support/bundle.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { root, tool } from "../../tests/support/tools.ts";
import { withServer } from "../../tests/system/servers.ts";
import { requestPayloads } from "../data/api_payloads.ts";
import { shuffled } from "../data/random.ts";
import { costOfRequest, rawRequest } from "../harness/load.ts";
import {
  geometricMean,
  median,
  printTable,
  ratio,
} from "../harness/measure.ts";
import { serverRuntime } from "../harness/runtimes.ts";
import { SERVERS } from "../peers/servers.ts";

const ROUNDS = 21;
const SLICE_MS = 40;
const WARM_UP_MS = 500;
const LIFETIME_MS = 600_000;

const [runtime] = Deno.args;
const { title, launch } = serverRuntime(runtime!);

/** The rival, and those whose names match ONLY if it is set. */
const names = Object.entries(SERVERS).filter(([name, server], i) =>
  i === 0 || name.match(Deno.env.get("ONLY") ?? "") &&
    ("start" in server || server.runtime === runtime)
).map(([name]) => name);

const KINDS = ["read", "write"] as const;
const CALLS = KINDS.flatMap((kind) =>
  requestPayloads.map((payload, i) => ({ kind, payload, i }))
);

/** For one of the calls: gives the cost of a request over so many milliseconds. */
type Measure = (duration: number) => Promise<number>;

function measuresOf(name: string, base: URL, pid: number): Promise<Measure[]> {
  const { type, query, encode, decode } = SERVERS[name]!.protocol;
  return Promise.all(
    CALLS.map(async ({ kind, payload, i }): Promise<Measure> => {
      const { schema, records: [value] } = payload;
      const isRead = kind === "read";
      const url = new URL(isRead ? `read${i}?${query(0)}` : `write${i}`, base);
      const headers = { accept: type, ...!isRead && { "content-type": type } };
      const body = isRead ? undefined : new Uint8Array(encode(schema, value));
      const reply = await fetch(url, {
        method: isRead ? "GET" : "POST",
        headers,
        body,
      });
      deepStrictEqual(
        decode(isRead ? schema : s.uint, await reply.bytes()),
        isRead ? value : i,
      );
      const request = rawRequest(url, headers, body);
      return (duration) => costOfRequest(url, pid, request, duration);
    }),
  );
}

async function race(servers: Measure[][]): Promise<void> {
  for (const measure of shuffled(servers.flat())) await measure(WARM_UP_MS);
  const costs: number[] = [];
  const speedsOf = servers.map((): number[] => []);
  for (const call of CALLS.keys()) {
    const samples = servers.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      for (const i of shuffled([...servers.keys()])) {
        samples[i]!.push(await servers[i]![call]!(SLICE_MS));
      }
    }
    // A shared machine changes its pace, so each sample meets the rival's of the same round.
    const rival = samples[0]!;
    costs.push(median(rival));
    samples.forEach((each, i) =>
      speedsOf[i]!.push(median(each.map((cost, round) => rival[round]! / cost)))
    );
  }
  printTable(`${title}: requests`, [
    [
      `relative to ${names[0]}`,
      ...CALLS.map(({ kind, payload }) => `${kind} ${payload.name}`),
      ...["reads", "writes", "mean"],
    ],
    ...names.slice(1).map((name, i) => {
      const speeds = speedsOf[i + 1]!;
      const means = KINDS.map((kind) =>
        geometricMean(speeds.filter((_, call) => CALLS[call]!.kind === kind))
      );
      return [name, ...[...speeds, ...means, geometricMean(speeds)].map(ratio)];
    }),
    [
      "its own CPU time",
      ...costs.map((ns) => `${(ns / 1000).toFixed(0)} µs`),
      ...["", "", ""],
    ],
  ]);
}

/** Each server is a process of its own, and all stay up so that they can take turns. */
async function startFrom(started: Measure[][], folder: string): Promise<void> {
  const name = names[started.length];
  if (name === undefined) return await race(started);
  const server = SERVERS[name]!;
  const peers = join(root, "bench/peers");
  const goOn = async (url: URL, _: unknown, pid: number) =>
    startFrom([...started, await measuresOf(name, url, pid)], folder);
  if ("script" in server) {
    const run = (script: string) => [tool(server.runtime), script];
    return await withServer(run, join(peers, server.script), goOn, LIFETIME_MS);
  }
  const module = join(folder, `server${started.length}.mjs`);
  writeFileSync(
    module,
    `import { SERVERS } from "${peers}/servers.ts";
     export default { fetch: SERVERS["${name}"].start() };`,
  );
  writeFileSync(module, bundleForWorkerd(module));
  await withServer(launch, module, goOn, LIFETIME_MS);
}

await inScratchFolder((folder) => startFrom([], folder));
