import { Buffer } from "node:buffer";
import process from "node:process";
import { cannot, ClosedPipe } from "./errors.ts";
import {
  destinationOf,
  openDescriptor,
  openReplacement,
  type Sink,
} from "./replacement.ts";

/** Small pieces are gathered up to this size, since each write is a system call. */
const WRITE_SIZE = 65_536;

export interface Output {
  isTerminal: boolean;
  /** Resolves once all is written, so a slow reader slows the writer. */
  writeAll(pieces: Iterable<string | Uint8Array>): Promise<void>;
}

/** Gives `produce` the file or standard output. A file is kept only on success. */
export async function withOutput(
  file: string | undefined,
  produce: (output: Output) => Promise<void>,
): Promise<void> {
  async function attempt<T>(action: () => T | Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (thrown) {
      if ((thrown as { code?: string }).code === "EPIPE") {
        throw new ClosedPipe();
      }
      throw cannot(`write ${file ?? "standard output"}`, thrown);
    }
  }

  const sink = await attempt(() => openSink(file));
  try {
    await produce({
      isTerminal: sink.isTerminal,
      async writeAll(pieces) {
        for (const bytes of gather(pieces)) {
          await attempt(() => sink.write(bytes));
        }
      },
    });
    await attempt(() => sink.commit?.());
  } finally {
    sink.close?.();
  }
}

function openSink(file: string | undefined): Sink {
  const destination = file === undefined ? 1 : destinationOf(file);
  if (typeof destination === "string") return openReplacement(destination);
  if (destination === 1) return standardSink(process.stdout);
  if (destination === 2) return standardSink(process.stderr);
  return openDescriptor(destination);
}

function standardSink(stream: NodeJS.WriteStream): Sink {
  // Each write's callback gets the error; unheard, the event would crash.
  stream.on("error", () => {});
  // A module that is loaded later finds `write` diverted.
  const write = stream.write.bind(stream);
  return {
    isTerminal: stream.isTTY === true,
    write: (bytes) =>
      new Promise((resolve, reject) =>
        write(bytes, (error) => error ? reject(error) : resolve())
      ),
  };
}

function* gather(pieces: Iterable<string | Uint8Array>): Generator<Uint8Array> {
  let text = "";
  for (const piece of pieces) {
    if (typeof piece === "string") text += piece;
    if (text && (typeof piece !== "string" || text.length >= WRITE_SIZE)) {
      yield Buffer.from(text);
      text = "";
    }
    if (typeof piece !== "string" && piece.length > 0) yield piece;
  }
  if (text) yield Buffer.from(text);
}
