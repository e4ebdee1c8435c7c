#!/usr/bin/env node
/**
 * The command line: `inspect`, `unpack` and `pack` for payloads, and `describe`,
 * `check` and `generate` for schemas. Run this module; it exports nothing, and
 * importing it does nothing.
 *
 * ```sh
 * echo 01 00 07 | deno run jsr:@nir3x/variantvector/cli inspect --from hex
 * ```
 *
 * @module
 */

import { realpathSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { run } from "./run.ts";

/** For Node 20, which lacks `import.meta.main`. npm starts a bin by a symlink. */
function isNodeEntry(): boolean {
  try {
    return realpathSync(process.argv[1]!) === fileURLToPath(import.meta.url);
  } catch {
    return false;
  }
}

if ((import.meta as { main?: boolean }).main ?? isNodeEntry()) {
  // Every write has finished by then, and Deno would wait for more input.
  process.exit(await run(process.argv.slice(2)));
}
