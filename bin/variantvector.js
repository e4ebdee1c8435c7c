#!/usr/bin/env node
// "#cli" is the compiled program, or on Bun its source: Bun builds nothing when
// it installs from git.
import process from "node:process";
import { run } from "#cli";

process.exit(await run(process.argv.slice(2)));
