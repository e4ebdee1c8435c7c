// Sets everything up, then runs the suite on each runtime, or the slower tests
// in the folder that the argument names.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import {
  DENO_FLAGS,
  NODE_FLAGS,
  NODES,
  root,
  setUp,
  succeeds,
  tool,
} from "./support/tools.ts";

/** The pinned releases, and a folder for each layer of src/. */
const FOLDERS = ["released", ...readdirSync(join(root, "src"))];

const suite = FOLDERS.flatMap((folder) =>
  readdirSync(join(root, "tests", folder), {
    recursive: true,
    encoding: "utf8",
  })
    .filter((name) => name.endsWith("_test.ts"))
    .map((name) => `./tests/${folder}/${name}`)
);

type Steps = Record<string, string[]>;

const denoTest = [Deno.execPath(), "test", ...DENO_FLAGS];
const nodeTest = [
  ...NODE_FLAGS,
  "--test",
  "--test-concurrency=2",
  "--test-reporter=dot",
];

const everywhere: Steps = {
  "Deno": [...denoTest, "--parallel", "--reporter=dot", ...suite],
  "Node": [NODES.Node, ...nodeTest, ...suite],
  "Bun": [
    tool("bun"),
    "test",
    "--preload=./tests/support/bun_preload.mjs",
    "--timeout=120000",
    "--parallel=2",
    "--dots",
    ...suite,
  ],
  "examples in the docs": [
    ...denoTest,
    "--reporter=dot",
    "--parallel",
    "--doc",
    "mod.ts",
    "src",
    "README.md",
    "docs",
  ],
};

const OTHER_RUNS: Record<string, string[]> = {
  lts: [NODES["Node LTS"], ...nodeTest, ...suite],
  coverage: [...denoTest, "--coverage", "--clean", ...suite],
};

const [name] = Deno.args;
const steps: Steps = name === undefined
  ? everywhere
  : { [name]: OTHER_RUNS[name] ?? [...denoTest, `tests/${name}`] };

setUp();
const results = Object.entries(steps).map(([name, [command, ...args]]) => {
  console.log(`\n== ${name}`);
  const start = performance.now();
  const passed = succeeds(command!, args);
  return {
    name: `${name} (${Math.round((performance.now() - start) / 1000)} s)`,
    passed,
  };
});
console.log();
for (const { name, passed } of results) {
  console.log(`${passed ? "ok    " : "FAILED"} ${name}`);
}
Deno.exitCode = results.every(({ passed }) => passed) ? 0 : 1;
