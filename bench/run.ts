// Installs the peers, and runs a benchmark on each of its runtimes or on the
// named ones: `deno task bench NAME [RUNTIME...]`.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { bundleForWorkerd } from "../tests/support/bundle.ts";
import { inScratchFolder } from "../tests/support/scratch.ts";
import {
  install,
  NODE_FLAGS,
  outputOf,
  root,
  tool,
} from "../tests/support/tools.ts";
import { NEWEST_DATE } from "../tests/system/servers.ts";
import { drawChart } from "./harness/chart.ts";

const DENO = [
  Deno.execPath(),
  "run",
  "-A",
  "--no-check",
  "--config=bench/deno.json",
  "--v8-flags=--expose-gc",
];

function run([command, ...args]: string[]): string {
  const { status, stdout } = spawnSync(command!, args, {
    cwd: root,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  console.log(stdout);
  if (status !== 0) throw new Error(`${command} failed`);
  return stdout;
}

function onWorkerd(file: string): Promise<string> {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, "bench.js"), bundleForWorkerd(`./${file}`));
    writeFileSync(
      join(folder, "config.capnp"),
      `using Workerd = import "/workerd/workerd.capnp";
       const config :Workerd.Config = (services = [(name = "bench", worker = (
         modules = [(name = "bench.js", esModule = embed "bench.js")],
         compatibilityDate = "${NEWEST_DATE}"))]);`,
    );
    const start = performance.now();
    const output = run([tool("workerd"), "test", join(folder, "config.capnp")]);
    // A deployed worker's clock stands still. This one must have kept up with ours, start-up aside.
    const share = Number(output.match(/^clock: (.+)$/m)?.[1]) /
      (performance.now() - start);
    if (!(share > 0.7 && share <= 1)) {
      throw new Error(`workerd's clock saw ${share} of the time`);
    }
    return output;
  });
}

const RUNTIMES: Record<string, (file: string) => string | Promise<string>> = {
  deno: (file) => run([...DENO, file]),
  node: (file) => run([tool("node"), ...NODE_FLAGS, "--expose-gc", file]),
  bun: (file) => run([tool("bun"), file]),
  workerd: onWorkerd,
};

const everywhere = Object.keys(RUNTIMES);
const BENCHMARKS: Record<string, string[]> = {
  first: everywhere,
  records: everywhere,
  strings: everywhere,
  vectors: everywhere,
  requests: everywhere,
  varint: everywhere,
  streams: ["deno", "node"],
  growth: ["deno"],
  footprint: ["deno"],
  startup: ["deno"],
  go: ["deno"],
  cpp: ["deno"],
};

const [name = "requests", ...chosen] = Deno.args;
if (
  !Object.hasOwn(BENCHMARKS, name) ||
  !chosen.every((runtime) => BENCHMARKS[name]!.includes(runtime))
) {
  console.error("Choose a benchmark, and any of its runtimes:", BENCHMARKS);
  Deno.exit(2);
}
install("tests");
install("bench");
outputOf(DENO[0]!, [...DENO.slice(1), "bench/peers/generate.ts"]);
console.log(`${cpus().length} cores, ${cpus()[0]?.model}`);
let output = "";
for (const runtime of chosen.length > 0 ? chosen : BENCHMARKS[name]!) {
  const suite = `bench/suites/${name}.ts`;
  // There the runtime is the server's, and the suite is its client.
  output += name === "requests" || name === "first"
    ? run([...DENO, suite, runtime])
    : await RUNTIMES[runtime]!(suite);
}
if (name === "requests" && chosen.length === 0) {
  writeFileSync(join(root, "docs/speed.svg"), drawChart(output));
}
