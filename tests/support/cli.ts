// Starts the command line as a real process of the runtime that runs the test.

import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import process from "node:process";
import { root } from "./tools.ts";

/** Deno runs the source, as from JSR. The others run the npm `bin`. */
export const COMMAND = process.versions.deno
  ? [
    process.execPath,
    "run",
    "--quiet",
    "--allow-read",
    "--allow-write",
    join(root, "src/cli/mod.ts"),
  ]
  : [process.execPath, join(root, "bin/variantvector.js")];

/** `COMMAND` for a shell. */
export const SHELL_COMMAND = COMMAND.map((word) => `'${word}'`).join(" ");

export function start([program, ...args]: string[]) {
  const env = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined };
  const child = spawn(program!, args, { env, timeout: 60_000 });
  // The program may rightly stop reading at a fault.
  child.stdin.on("error", () => {});
  const [out, err] = [child.stdout, child.stderr].map((stream) => {
    const chunks: Uint8Array[] = [];
    stream.on("data", (chunk) => chunks.push(chunk));
    return chunks;
  });
  const finished = once(child, "close").then(([status]) => ({
    status: status as number,
    bytes: new Uint8Array(Buffer.concat(out!)),
    stdout: Buffer.concat(out!).toString(),
    stderr: Buffer.concat(err!).toString(),
  }));
  return { child, finished };
}

function run(command: string[], input: string | Uint8Array) {
  const { child, finished } = start(command);
  child.stdin.end(input);
  return finished;
}

export const cli = (args: string | string[], input: string | Uint8Array = "") =>
  run([
    ...COMMAND,
    ...typeof args === "string" ? args.split(" ").filter(Boolean) : args,
  ], input);

export const shell = (script: string, input: string | Uint8Array = "") =>
  run(["bash", "-o", "pipefail", "-c", script], input);

/** Runs a script whose output is a terminal. */
export const onTerminal = (script: string) =>
  run(["bash", "-c", 'script -qec "$0" /dev/null </dev/null', script], "");
