// Installs the peers and runs the named benchmarks, by default the comparison.

import { cpus } from "node:os";
import { install, NODE_FLAGS, succeeds, tool } from "../tests/support/tools.ts";

const DENO_FLAGS = ["-A", "--no-check", "--config", "bench/deno.json"];

const deno = [Deno.execPath(), "run", ...DENO_FLAGS, "--v8-flags=--expose-gc"];
const node = ["node", ...NODE_FLAGS, "--expose-gc"];
const bun = [tool("bun")];
const denoBench = [Deno.execPath(), "bench", ...DENO_FLAGS];

const BENCHMARKS: Record<string, string[][]> = {
  compare: [deno, node, bun],
  schema: [deno, node, bun],
  streams: [deno, node],
  growth: [deno],
  footprint: [deno],
  varint_bench: [denoBench],
  vector_bench: [denoBench],
};

const [name = "compare", ...flags] = Deno.args;
if (!Object.hasOwn(BENCHMARKS, name)) {
  console.error(`Choose one of: ${Object.keys(BENCHMARKS).join(", ")}`);
  Deno.exit(2);
}
install("tests");
install("bench");
console.log(`${cpus().length} cores, ${cpus()[0]?.model}`);
for (const [command, ...args] of BENCHMARKS[name]!) {
  if (!succeeds(command!, [...args, `bench/${name}.ts`, ...flags])) {
    Deno.exit(1);
  }
}
