import { bundleForNode } from "../support/bundle.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, tool } from "../support/tools.ts";

/** Runs a probe on Node, with the real libraries, and gives the JSON that it prints last. */
export const runProbe = (
  name: string,
  args: string[] = [],
  nodeFlags: string[] = [],
) =>
  inScratchFolder((folder) => {
    Deno.writeTextFileSync(
      `${folder}/main.mjs`,
      bundleForNode(`./tests/system/probes/${name}.ts`),
    );
    const printed = outputOf(tool("node"), [
      ...nodeFlags,
      `${folder}/main.mjs`,
      ...args,
    ]);
    return JSON.parse(printed.trimEnd().split("\n").at(-1)!);
  });
