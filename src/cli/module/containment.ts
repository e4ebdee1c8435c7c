// A user's module runs in this process. It must not write into our output, nor
// end the program as if all had gone well.

import { Console } from "node:console";
import fs from "node:fs";
import process from "node:process";
import { escapeControls } from "../escape.ts";

interface DenoGlobal {
  exitCode: number;
  stdout: object;
  stderr: Record<"write" | "writeSync", (bytes: Uint8Array) => unknown>;
}

const { Deno } = globalThis as { Deno?: DenoGlobal };

/** The module whose code may still run, in a hook or a timer. */
let running: string | undefined;

export async function containModule<T>(
  file: string,
  load: () => Promise<T>,
): Promise<T> {
  if (running === undefined) {
    divertLogs();
    process.on("exit", failEarlyExit);
    // `Deno.exit` passes the listeners of `process` by.
    if (Deno) {
      addEventListener("unload", () => running && process.emit("exit", 1));
    }
  }
  running = file;
  const restore = divertDirectWrites();
  try {
    return await load();
  } finally {
    restore();
  }
}

/** From here on, an exit is the program's own. */
export function allowExit(): void {
  running = undefined;
}

function failEarlyExit(): void {
  if (running === undefined) return;
  fs.writeSync(
    2,
    `variantvector: ${
      escapeControls(running)
    } ended the program before the command was done\n`,
  );
  running = undefined;
  (Deno ?? process).exitCode = 1;
}

/** For good, since hooks run later. Our own output holds on to the real `write`. */
function divertLogs(): void {
  Object.assign(console, new Console(process.stderr));
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

/** Only for a while, since some runtimes send our own output this way too. */
function divertDirectWrites(): () => void {
  const saved: [owner: object, name: string, original: unknown][] = [];
  function replace(owner: object, name: string, replacement: unknown): void {
    saved.push([owner, name, Reflect.get(owner, name)]);
    Reflect.set(owner, name, replacement);
  }
  for (const name of ["write", "writeSync"] as const) {
    const write = fs[name];
    replace(
      fs,
      name,
      (descriptor: number, ...rest: unknown[]) =>
        Reflect.apply(write, fs, [descriptor === 1 ? 2 : descriptor, ...rest]),
    );
    if (Deno) {
      replace(
        Deno.stdout,
        name,
        (bytes: Uint8Array) => Deno.stderr[name](bytes),
      );
    }
  }
  return () =>
    saved.forEach(([owner, name, original]) =>
      Reflect.set(owner, name, original)
    );
}
