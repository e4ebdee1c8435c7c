// Sources are told apart by shape, since frameworks and realms bring classes of
// their own.

import { isBuffer, viewBytes, wayToBytes } from "../core/bytes.ts";
import { classOf, mustBe } from "../core/errors.ts";
import { isWorkerd } from "../core/runtime.ts";
import type { Decodable } from "../core/variant.ts";
import { nextTask } from "./waiting.ts";

/** A body: bytes, a stream or async iterable of them, or what has one. */
export type BodySource =
  | Decodable
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | { arrayBuffer(): Promise<ArrayBufferLike> };

/** The chunks of a source. */
export interface Chunks {
  /** True if their producer cannot reuse their memory. That would spoil `request.json()` too. */
  readonly areGivenAway?: boolean;
  next(): Step | Promise<Step>;
  /** Lets go of a source that has ended. */
  release(): undefined;
  /** Tells the source that the rest is not wanted. It never rejects. */
  cancel(): Promise<void> | void;
}

type Step = { done?: boolean | undefined; value?: unknown };

// deno-lint-ignore no-explicit-any
type Untyped = any;

const ignore = (): undefined => {};

/** Opens a source, which may have declared its `length`, or says why it cannot be read. */
export function openSource(source: unknown, length = 0): Chunks | string {
  const shape: Untyped = Object(source);
  if (shape.bodyUsed === true) return "body is already used";
  const { body } = shape;
  if (shape.bodyUsed === false && body !== undefined) {
    if (body === null) return once(() => new Uint8Array(0));
    const isRequest = typeof shape.method === "string" &&
      typeof body.getReader === "function";
    return isRequest ? fromStream(body, true, length) : openSource(body);
  }
  if (typeof shape.getReader === "function") return fromStream(shape);
  if (typeof shape[Symbol.asyncIterator] === "function") {
    if (!shape.readableDidRead && !shape.readableEnded) {
      return fromIterable(shape);
    }
    // Express's raw parser leaves there what it has read.
    return ArrayBuffer.isView(body) ? once(() => body) : "body is already used";
  }
  if (ArrayBuffer.isView(source) || isBuffer(source)) return once(() => source);
  if (typeof shape.stream === "function") return openSource(shape.stream());
  // React Native's fetch, and Firefox's Request, have no stream to offer.
  if (typeof shape.arrayBuffer === "function") {
    return once(() => shape.arrayBuffer());
  }
  // The ws package gives a message as its fragments.
  if (Array.isArray(source)) {
    const bytes = viewBytes(source);
    return typeof bytes === "string"
      ? bytes + wayToBytes(source)
      : once(() => bytes);
  }
  const name = classOf(source);
  if (/^(Blob|File|Request|Response)$/.test(name)) {
    return `this ${name} has neither stream() nor arrayBuffer(); pass its bytes`;
  }
  return mustBe(
    "source",
    "a Request, a Response, a Blob, bytes or a stream of bytes",
    source,
  );
}

function once(get: () => unknown): Chunks {
  let done = false;
  return {
    async next() {
      if (done) return { done };
      done = true;
      return { value: await get() };
    },
    release: ignore,
    cancel: ignore,
  };
}

function fromStream(
  stream: ReadableStream,
  isRequest = false,
  length = 0,
): Chunks | string {
  if (stream.locked) return "body is locked by another reader";
  const reader = length > WORKERD_CHUNK && isWorkerd() &&
      largeChunkReader(stream, length) || stream.getReader();
  let reading: Promise<unknown> | undefined;
  function cancel(): void {
    reader.releaseLock();
    // Not awaited: a source that hangs must not hold the answer back.
    stream.cancel(new Error("The rest is not wanted")).catch(ignore);
  }
  return {
    areGivenAway: isRequest,
    next: () => reading = reader.read(),
    // A request that was read stays locked, as after `json()`. Releasing makes an Error, which is slow.
    release: isRequest ? ignore : () => void reader.releaseLock(),
    cancel: () =>
      // workerd cannot end a read that waits without an unhandled rejection.
      nextTask().then(cancel).catch(() => {
        reading!.then(cancel).catch(ignore);
      }),
  };
}

const WORKERD_CHUNK = 4096;

/** A length is only declared, so no more is reserved for it. */
const LARGEST_CHUNK = 65_536;

/** workerd's ordinary reader gives small chunks, and each read is slow. With this one, a post of 16 KB costs a sixth less. */
function largeChunkReader(
  stream: ReadableStream,
  length: number,
): { read(): Promise<Step>; releaseLock(): void } | undefined {
  try {
    const reader = stream.getReader({ mode: "byob" });
    return {
      read: () => reader.read(new Uint8Array(Math.min(length, LARGEST_CHUNK))),
      releaseLock: () => reader.releaseLock(),
    };
  } catch {
    // A middleware made this stream, and it takes no buffers.
  }
}

function fromIterable(source: Untyped): Chunks {
  const iterator: AsyncIterator<Uint8Array> = source[Symbol.asyncIterator]();
  async function abandon(): Promise<void> {
    // `return` alone would wait behind a read that has stalled.
    source.destroy?.();
    await iterator.return?.();
  }
  return {
    next: () => iterator.next(),
    release: ignore,
    cancel: () => void abandon().catch(ignore),
  };
}
