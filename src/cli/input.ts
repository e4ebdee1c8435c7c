import { createReadStream, fstatSync } from "node:fs";
import process from "node:process";
import { cannot } from "./errors.ts";

/** The chunks of a file, or of standard input for none or "-". */
export async function* readChunks(file = "-"): AsyncGenerator<Uint8Array> {
  try {
    if (file !== "-") return yield* createReadStream(file);
    // Runtimes would read a directory there as if it were empty.
    if (isDirectory(0)) throw { code: "EISDIR" };
    yield* process.stdin;
  } catch (thrown) {
    throw cannot(`read ${file === "-" ? "standard input" : file}`, thrown);
  }
}

function isDirectory(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isDirectory();
  } catch {
    return false; // Windows has no status for a console.
  }
}
