// Sources are told apart by shape, since frameworks and realms bring classes of
// their own.

import { isBuffer } from "../core/bytes.ts";
import { mustBe } from "../core/errors.ts";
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
  next(): Promise<IteratorResult<unknown>> | IteratorResult<unknown>;
  /** Lets go of the source. With a reason, there is more that is not wanted. */
  close(reason?: object): Promise<void> | void;
}

// deno-lint-ignore no-explicit-any
type Shape = any;

/** A sender that goes on for longer after a fault loses its connection. */
const MOST_DRAINED_BYTES = 2 ** 26;

const ignore = (): void => {};

const isBytes = (value: unknown): boolean =>
  ArrayBuffer.isView(value) || Array.isArray(value) || isBuffer(value);

/** Opens a source, or says why it cannot be read. */
export function openSource(source: unknown): Chunks | string {
  const shape: Shape = Object(source);
  if (shape.bodyUsed === true) return "body is already used";
  const { body } = shape;
  if (shape.bodyUsed === false && body !== undefined) {
    return body === null ? once(() => new Uint8Array(0)) : openSource(body);
  }
  if (typeof shape.getReader === "function") return fromStream(shape);
  if (typeof shape[Symbol.asyncIterator] === "function") {
    if (!shape.readableDidRead && !shape.readableEnded) {
      return fromIterable(shape);
    }
    // Express's raw parser leaves there what it has read.
    return ArrayBuffer.isView(body) ? once(() => body) : "body is already used";
  }
  if (isBytes(source)) return once(() => source);
  if (typeof shape.stream === "function") return openSource(shape.stream());
  // React Native's fetch, and Firefox's Request, have no stream to offer.
  if (typeof shape.arrayBuffer === "function") {
    return once(() => shape.arrayBuffer());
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
      if (done) return { done, value: undefined };
      done = true;
      return { value: await get() };
    },
    close: ignore,
  };
}

function fromStream(stream: ReadableStream): Chunks | string {
  if (stream.locked) return "body is locked by another reader";
  const reader = stream.getReader();
  let reading: Promise<unknown> | undefined;
  function cancel(reason: object): void {
    reader.releaseLock();
    // Not awaited: a source that hangs must not hold the answer back.
    stream.cancel(reason).catch(ignore);
  }
  return {
    next: () => reading = reader.read() as Promise<IteratorResult<unknown>>,
    close: (reason) =>
      !reason ? reader.releaseLock() : nextTask().then(() => {
        try {
          cancel(reason);
        } catch {
          // workerd cannot end a read that waits without an unhandled rejection.
          reading!.then(() => cancel(reason)).catch(ignore);
        }
      }),
  };
}

function fromIterable(source: Shape): Chunks {
  const iterator: AsyncIterator<Uint8Array> = source[Symbol.asyncIterator]();
  async function abandon(): Promise<void> {
    // A Node server can only take a connection's next request after all of this one.
    if (typeof source.method === "string" && source.socket) {
      for (let size = 0; size < MOST_DRAINED_BYTES;) {
        const { done, value } = await iterator.next();
        if (done) return;
        size += value.length;
      }
    }
    // `return` alone would wait behind a read that has stalled.
    source.destroy?.();
    await iterator.return?.();
  }
  return {
    next: () => iterator.next(),
    close: (reason) => void (reason && abandon().catch(ignore)),
  };
}

/** A header of a fetch message or of a Node one. */
function headerOf(message: unknown, name: string): string | undefined {
  const headers: Shape = Object(message).headers;
  return (typeof headers?.get === "function"
    ? headers.get(name)
    : headers?.[name]) ?? undefined;
}

/** The Content-Length, if it is above `max` and is that of the bytes to be read. */
export function excessiveLength(
  source: unknown,
  max: number,
): number | undefined {
  const length = Number(headerOf(source, "content-length"));
  if (!(length > max)) return;
  const { body, type, status, statusCode }: Shape = source;
  const describesOtherBytes = body === null || (statusCode ?? status) === 304 ||
    // Another origin's reply hides its Content-Encoding.
    type === "cors" ||
    (headerOf(source, "content-encoding") ?? "identity") !== "identity" ||
    headerOf(source, "transfer-encoding") !== undefined;
  return describesOtherBytes ? undefined : length;
}

/** True for a reply from a server, which does not tell whether it answers HEAD. */
export function isFetchedReply(source: unknown): boolean {
  const { url, status, statusCode }: Shape = source;
  return statusCode > 0 || typeof status === "number" && Boolean(url);
}

/** The Content-Encoding of a request that has one, in characters that are safe to show. */
export function requestEncoding(source: unknown): string | undefined {
  const encoding = (source as Shape).method &&
    headerOf(source, "content-encoding")?.toLowerCase();
  return encoding && encoding !== "identity"
    ? encoding.slice(0, 40).replace(/[^\w, -]/g, "?")
    : undefined;
}
