#!/usr/bin/env node
// "#cli" is the compiled program, or on Bun its source: Bun builds nothing when
// it installs from git.
import { existsSync } from "node:fs";
import process from "node:process";

if (!process.versions.bun && !existsSync(new URL("../dist", import.meta.url))) {
  console.error(
    `variantvector: the package was installed from git, and its build has not run.
  With Bun:  bun pm trust @nir3x/variantvector
  With pnpm: add it to allowBuilds in pnpm-workspace.yaml, and install again
  With npm:  install again without --ignore-scripts`,
  );
  process.exit(1);
}

const { run } = await import("#cli");
process.exit(await run(process.argv.slice(2)));
