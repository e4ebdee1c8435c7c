// What reading a body needs beyond `readBody` if it may be a request that a server received.

import { viewBytes, wayToBytes } from "../core/bytes.ts";
import type { Result } from "../core/result.ts";
import { IS_DENO } from "../core/runtime.ts";
import { drain, type DrainLimits } from "./drain.ts";
import { headerOf } from "./http_headers.ts";
import type { StreamSettings } from "./options.ts";
import { type BodySink, readBody, type ReadError } from "./read_body.ts";
import { type Chunks, openSource } from "./sources.ts";

/** The most that `trustLength` lets a runtime gather unchecked. Deno reserves the declared size at once. */
const LARGEST_TRUSTED = IS_DENO ? 65_536 : 1_048_576;

/** Deno gives a body that has arrived already within so many, which spares a timer that is a tenth of the request's cost. */
const MICROTASKS_FOR_ARRIVED_BODY = IS_DENO ? 8 : 0;

/** A sender that goes on for longer after a fault loses its connection. Node has timeouts of its own. */
const NODE_DRAIN: DrainLimits = {
  mostBytes: 67_108_864,
  longestPauseMs: Infinity,
  timeoutMs: Infinity,
};

/** Says how far the rest of a refused request is read, in the time that is left. */
type DrainRule = (
  request: Request,
  timeoutMs: number,
) => DrainLimits | undefined;

/** The promise never rejects. */
export function readRequest<T, E>(
  source: unknown,
  settings: StreamSettings,
  sink: BodySink<T, E>,
  timeout: number = Infinity,
  drainRule?: DrainRule,
): Promise<Result<T, E | ReadError>> {
  function open(length: number | undefined): Chunks | string {
    if (
      settings.trustLength && length! <= settings.maxBytes &&
      !settings.signal?.aborted && isTrusted(source, length!)
    ) {
      return inOneCall(source);
    }
    const chunks = Array.isArray(source)
      ? openList(source)
      : openSource(source);
    if (typeof chunks === "string") return chunks;
    const { method, socket } = source as { method?: unknown; socket?: unknown };
    if (typeof method === "string" && socket) return drainedAside(chunks);
    return drainRule
      ? drainedFirst(chunks, source as Request, drainRule, timeout)
      : chunks;
  }
  return readBody(source, settings, sink, timeout, open, blameEncoding);
}

/** The fragments of one message, as the ws package gives them. */
function openList(list: unknown[]): Chunks | string {
  const bytes = viewBytes(list);
  return typeof bytes === "string"
    ? bytes + wayToBytes(list)
    : openSource(bytes);
}

/** True for an unread Request whose declared length is small, and is that of its bytes. */
function isTrusted(source: unknown, length: number): source is Request {
  const { method, bodyUsed } = source as Request;
  return length <= LARGEST_TRUSTED && typeof method === "string" &&
    bodyUsed === false &&
    /^\d+$/.test(headerOf(source, "content-length")!) &&
    headerOf(source, "content-encoding") === undefined &&
    headerOf(source, "transfer-encoding") === undefined;
}

/** It never asks for `request.body`, which takes servers off their fast path. */
function inOneCall(request: Request): Chunks {
  return {
    isWhole: true,
    next: () =>
      request.arrayBuffer().then((value) => ({ value }), (cause) => {
        // A body that could not even be started on is locked, which opening it reports.
        const problem = !request.bodyUsed && openSource(request);
        if (typeof problem === "string") return { value: undefined, problem };
        throw cause;
      }),
    close() {},
    whenWaiting: (run) => afterMicrotasks(MICROTASKS_FOR_ARRIVED_BODY, run),
  };
}

function afterMicrotasks(count: number, run: () => void): void {
  if (count === 0) run();
  else Promise.resolve().then(() => afterMicrotasks(count - 1, run));
}

/** A Node server can only take a connection's next request after all of this one. The answer need not wait for that. */
function drainedAside(chunks: Chunks): Chunks {
  return {
    next: chunks.next,
    close: (reason) =>
      void (reason &&
        drain(chunks, NODE_DRAIN).then((hasEnded) =>
          hasEnded || chunks.close(reason)
        ).catch(() => {})),
  };
}

function drainedFirst(
  chunks: Chunks,
  request: Request,
  rule: DrainRule,
  timeout: number,
): Chunks {
  const deadline = Date.now() + timeout;
  return {
    next: chunks.next,
    close(reason) {
      const limits = reason && (reason as ReadError).kind !== "read-failed" &&
        rule(request, deadline - Date.now());
      return limits
        ? drain(chunks, limits).then((hasEnded) =>
          chunks.close(hasEnded ? undefined : reason)
        )
        : chunks.close(reason);
    },
  };
}

/**
 * Notes on an error that the request is compressed. Only a failure shows that,
 * since a middleware may have inflated the body and left the header.
 */
function blameEncoding(
  error: { message: string; limit?: string; contentEncoding?: string },
  source: unknown,
): void {
  const header = (source as Request).method &&
    headerOf(source, "content-encoding")?.toLowerCase();
  if (!header || header === "identity" || error.limit === "maxBytes") return;
  // Only characters that are safe to show.
  const encoding = error.contentEncoding = header.slice(0, 40).replace(
    /[^\w, -]/g,
    "?",
  );
  error.message +=
    `; the body's Content-Encoding is ${encoding}, so inflate it first`;
}
