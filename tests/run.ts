// Sets everything up, then runs the suite on Deno, Node and Bun.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { NODE_FLAGS, root, setUp, succeeds, tool } from "./support/tools.ts";

const suite = ["released", "wire", "vector", "stream", "schema", "cli"].flatMap(
  (
    folder,
  ) =>
    readdirSync(join(root, "tests", folder))
      .filter((name) => name.endsWith("_test.ts"))
      .map((name) => `./tests/${folder}/${name}`),
);
const denoTest = ["test", "-A", "--import-map", "tests/import_map.json"];

const steps: Record<string, [string, string[]]> = {
  "Deno": [Deno.execPath(), [...denoTest, ...suite]],
  "Node": ["node", [...NODE_FLAGS, "--test", "--test-reporter=spec", ...suite]],
  "Bun": [tool("bun"), [
    "test",
    "--preload=./tests/support/bun_preload.mjs",
    "--timeout=120000",
    "--dots",
    ...suite,
  ]],
  "examples in the docs": [Deno.execPath(), [
    ...denoTest,
    "--doc",
    ...["mod.ts", "src", "README.md", "docs"],
  ]],
  "system tests": [Deno.execPath(), [...denoTest, "tests/system"]],
};

setUp();
const results = Object.entries(steps).map(([name, [command, args]]) => {
  console.log(`\n== ${name}`);
  return { name, passed: succeeds(command, args) };
});
console.log();
for (const { name, passed } of results) {
  console.log(`${passed ? "ok    " : "FAILED"} ${name}`);
}
Deno.exitCode = results.every(({ passed }) => passed) ? 0 : 1;
