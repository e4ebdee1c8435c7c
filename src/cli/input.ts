import { createReadStream } from "node:fs";
import process from "node:process";
import { cannot } from "./errors.ts";

export async function* readChunks(
  file: string | undefined,
): AsyncGenerator<Uint8Array> {
  try {
    yield* file === undefined ? process.stdin : createReadStream(file);
  } catch (thrown) {
    throw cannot(`read ${file ?? "standard input"}`, thrown);
  }
}
