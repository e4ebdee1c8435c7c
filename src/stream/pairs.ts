// The two ends of each stream. A TransformStream would not do: it drops queued
// results when its source fails, cannot pause inside a chunk, and on workerd's
// older compatibility dates has no backpressure.

import { type DecodeError, refuseInput } from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { ChunkDecoder, type Refuse } from "./chunk_decoder.ts";
import type { Framing } from "./framing.ts";
import { iterateByReader } from "./iteration.ts";
import { nextTask, watch } from "./waiting.ts";

type Described = { message: string };

const errorOf = (cause: Described): Error =>
  new Error(cause.message, { cause });

/** Bytes in, results out. A failure is the last item. */
export function decodingPair<T, E extends Described = DecodeError>(
  settings: Settings | string,
  framing: Framing<T, E>,
  refuse: Refuse<E> = refuseInput as Refuse<never>,
): ReadableWritablePair<Result<T, E>, Uint8Array> {
  if (typeof settings === "string") {
    const refusal = refuse(settings);
    const pair = new Pair<Uint8Array, Result<T, E>>(() => {});
    pair.deliver([refusal]);
    pair.close(errorOf(refusal.error));
    return pair;
  }
  const decoder = new ChunkDecoder(settings, framing, refuse);
  const pair: Pair<Uint8Array, Result<T, E>> = new Pair(
    async (chunk) => {
      for (const batch of decoder.write(chunk)) {
        if (pair.hasUnread) await pair.drained();
        if (!pair.deliver(batch)) return;
      }
      if (decoder.error) pair.close(errorOf(decoder.error));
    },
    () => decoder.end(),
    settings.signal,
  );
  return pair;
}

/** Values in, bytes out. A refused value errors both ends. */
export function encodingPair<In, Out>(
  encode: (value: In) => Result<Out, Described>,
): ReadableWritablePair<Out, In> {
  const pair: Pair<In, Out> = new Pair(async (value) => {
    const bytes = encode(value);
    if (pair.hasUnread) await pair.drained();
    if (bytes.ok) return void pair.deliver([bytes.value]);
    const error = errorOf(bytes.error);
    await pair.fail(error);
    throw error;
  });
  return pair;
}

/** However it ends, the items that are queued come first. */
class Pair<In, Out> {
  readonly readable: ReadableStream<Out>;
  readonly writable: WritableStream<In>;
  #output!: ReadableStreamDefaultController<Out>;
  #input!: WritableStreamDefaultController;
  #onDrained: (() => void) | undefined;
  #unwatch: (() => void) | undefined;
  /** Set once nothing more is taken. It resolves when the source has been told. */
  #stopping: Promise<void> | undefined;

  constructor(
    write: (chunk: In) => void | Promise<void>,
    lastItems?: () => Out[],
    signal?: AbortSignal | null,
  ) {
    this.readable = new ReadableStream<Out>({
      start: (controller) => void (this.#output = controller),
      pull: () => this.#wake(),
      cancel: (reason) => {
        if (!this.#stopping) return this.#stop(reason);
      },
    }, { highWaterMark: 0 });
    iterateByReader(this.readable, () => this.#output.desiredSize! < 0);
    this.writable = new WritableStream<In>({
      start: (controller) => void (this.#input = controller),
      write: (chunk) => {
        const writing = this.#write(write, chunk);
        // workerd's older dates would report it before the stream takes it up.
        writing.catch(() => {});
        return writing;
      },
      close: () => {
        if (!this.deliver(lastItems?.() ?? [])) return;
        this.#end();
        this.#output.close();
      },
      abort: (reason) => {
        if (this.#stopping) return;
        this.#end();
        this.#failOutput(reason);
      },
    });
    if (signal) this.#unwatch = watch(signal, (why) => void this.fail(why));
  }

  get hasUnread(): boolean {
    return !this.#stopping && this.#output.desiredSize! < 0;
  }

  /** Resolves when the consumer wants more, or nothing more is taken. */
  drained(): Promise<void> {
    return new Promise((resolve) => this.#onDrained = resolve);
  }

  /** Returns false if nothing more is taken. */
  deliver(items: Out[]): boolean {
    if (this.#stopping) return false;
    for (const item of items) this.#output.enqueue(item);
    return true;
  }

  /** Closes the output, and makes a pipe cancel its source. */
  close(reason: unknown): void {
    if (this.#stopping) return;
    this.#stop(reason);
    this.#output.close();
  }

  /** Errors the output, and makes a pipe cancel its source. */
  fail(reason: unknown): Promise<void> {
    if (!this.#stopping) {
      this.#stop(reason);
      this.#failOutput(reason);
    }
    return this.#stopping!;
  }

  async #write(
    write: (chunk: In) => void | Promise<void>,
    chunk: In,
  ): Promise<void> {
    if (!this.#stopping) await write(chunk);
    // Holding the write keeps a pipe from reading on meanwhile.
    if (this.#stopping) await this.#stopping;
  }

  #stop(reason: unknown): Promise<void> {
    this.#end();
    return this.#stopping = nextTask().then(() => this.#input.error(reason));
  }

  #end(): void {
    this.#stopping = Promise.resolve();
    this.#unwatch?.();
    this.#wake();
  }

  #failOutput(reason: unknown): void {
    this.#onDrained = () => this.#output.error(reason);
    if (!(this.#output.desiredSize! < 0)) this.#wake();
  }

  #wake(): void {
    const waiting = this.#onDrained;
    this.#onDrained = undefined;
    waiting?.();
  }
}
