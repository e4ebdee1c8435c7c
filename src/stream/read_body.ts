// The one place that reads a body.

import { viewBytes } from "../core/bytes.ts";
import { type DecodeError, describeThrown, failure } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import { IS_DENO } from "../core/runtime.ts";
import { drain, type DrainLimits } from "./drain.ts";
import {
  declaredLength,
  describesOtherBytes,
  isFetchedReply,
  isTrusted,
  requestEncoding,
} from "./http_headers.ts";
import type { StreamSettings } from "./options.ts";
import { type Chunks, LOCKED, openSource } from "./sources.ts";
import { watch } from "./waiting.ts";

/** The source failed before its end, or the wait for it was ended. */
export interface ReadError {
  /** Tells this error from a `DecodeError`. */
  kind: "read-failed";
  /** What the source failed with, or the signal's reason. */
  cause: unknown;
  /** The cause, for a person to read. */
  message: string;
}

/** What makes a result of a body's bytes. */
export interface BodySink<T, E> {
  /** Returns false once it needs no more. The bytes may change after the call. */
  write(bytes: Uint8Array, declaredSize: number | undefined): boolean;
  end(): Result<T, E>;
  /** In place of `write` and `end`, for a whole body whose memory it may keep. */
  whole?(bytes: Uint8Array): Result<T, E>;
  /** After a failure: true if the body was a vector or JSON, though not the right one. */
  readonly isWellFormed?: boolean;
  /** Reports a fault of the source or of its size. */
  refuse(fault: DecodeError): { ok: false; error: E };
}

/** Says how far the rest of a refused request is read, in the time that is left. */
type DrainRule = (
  request: Request,
  timeoutMs: number,
) => DrainLimits | undefined;

/** A reply to HEAD has ended by then, whatever length it declares. */
const EMPTY_REPLY_MS = 50;

/** Deno gives a body that has arrived already within so many, which spares a timer that is a tenth of the request's cost. */
const MICROTASKS_FOR_ARRIVED_BODY = 6;

/**
 * Feeds a body to a sink, for at most `timeout` milliseconds, and lets go of
 * the source. The promise never rejects.
 */
export function readBody<T, E>(
  source: unknown,
  { maxBytes, signal, trustLength }: StreamSettings,
  sink: BodySink<T, E>,
  timeout: number = Infinity,
  drainRule?: DrainRule,
): Promise<Result<T, E | ReadError>> {
  type Outcome = Result<T, E | ReadError>;

  return new Promise((resolve) => {
    let chunks: Chunks | undefined;
    let deadline = Infinity;
    let isOver = false;
    let hasEnded = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let unwatch: (() => void) | undefined;

    function finish(outcome: Outcome): void {
      if (isOver) return;
      isOver = true;
      if (timer !== undefined) clearTimeout(timer);
      unwatch?.();
      const closing = chunks && letGo(chunks, outcome);
      const answer = (): void => resolve(outcome);
      if (closing) closing.then(answer, answer);
      else answer();
    }

    function letGo(chunks: Chunks, outcome: Outcome): Promise<void> | void {
      if (outcome.ok || hasEnded) return chunks.close();
      const reason = outcome.error as ReadError;
      const limits = reason.kind !== "read-failed" &&
        drainRule?.(source as Request, deadline - Date.now());
      return limits
        ? drain(chunks, limits).then((hasEnded) =>
          chunks.close(hasEnded ? undefined : reason)
        )
        : chunks.close(reason);
    }

    const judge = (outcome: Result<T, E>): void =>
      finish(blameEncoding(outcome, source, sink));
    const fail = (cause: unknown): void => finish(readFailure(cause));
    const refuse = (message: string): void =>
      finish(sink.refuse({ kind: "invalid-input", offset: 0, message }));
    const threw = (thrown: unknown): void => refuse(describeThrown(thrown));

    function startTimer(): void {
      if (isOver || timeout >= 2 ** 31) return;
      deadline = Date.now() + timeout;
      timer = setTimeout(() => fail(timedOut(timeout)), timeout);
    }

    /** It never asks for `request.body`, which takes servers off their fast path. */
    function readInOneCall(request: Request): void {
      request.arrayBuffer().then(
        (buffer) => isOver || judge(sink.whole!(new Uint8Array(buffer))),
        // A body that could not even be started on is locked.
        (cause) =>
          request.bodyUsed || !request.body?.locked
            ? fail(cause)
            : refuse(LOCKED),
      ).catch(threw);
      if (timeout < Infinity) {
        afterMicrotasks(IS_DENO ? MICROTASKS_FOR_ARRIVED_BODY : 0, startTimer);
      }
    }

    function readInChunks(length: number | undefined): void {
      const opened = openSource(source);
      if (typeof opened === "string") return refuse(opened);
      chunks = opened;
      let tooLong: Outcome | undefined;
      if (length! > maxBytes && !describesOtherBytes(source)) {
        tooLong = sink.refuse(lengthFault(length!, maxBytes));
        deadline = Date.now() + timeout;
        if (!isFetchedReply(source)) return finish(tooLong);
        timer = setTimeout(finish, EMPTY_REPLY_MS, tooLong);
      } else startTimer();
      if (!signal?.aborted) pump(opened, length, tooLong).catch(threw);
    }

    async function pump(
      chunks: Chunks,
      length: number | undefined,
      tooLong: Outcome | undefined,
    ): Promise<void> {
      while (!isOver) {
        let step: IteratorResult<unknown>;
        try {
          step = await chunks.next();
        } catch (cause) {
          hasEnded = true;
          return fail(cause);
        }
        if (isOver) return;
        if ((hasEnded = step.done === true)) return judge(sink.end());
        const bytes = viewBytes(step.value);
        if (typeof bytes === "string") refuse(bytes);
        else if (tooLong && bytes.length > 0) finish(tooLong);
        else if (!sink.write(bytes, length)) judge(sink.end());
      }
    }

    try {
      const length = declaredLength(source);
      if (
        trustLength && length! <= maxBytes && !signal?.aborted &&
        isTrusted(source, length!)
      ) {
        readInOneCall(source);
      } else readInChunks(length);
      if (signal && !isOver) unwatch = watch(signal, fail);
    } catch (thrown) {
      threw(thrown);
    }
  });
}

function afterMicrotasks(count: number, run: () => void): void {
  if (count === 0) run();
  else Promise.resolve().then(() => afterMicrotasks(count - 1, run));
}

function lengthFault(length: number, max: number): DecodeError {
  return {
    kind: "limit-exceeded",
    offset: 0,
    limit: "maxBytes",
    max,
    message: `Content-Length ${length} is above maxBytes (${max})`,
  };
}

/**
 * Notes on an error that the request is compressed. Only a failure shows that,
 * since a middleware may have inflated the body and left the header.
 */
function blameEncoding<T, E>(
  outcome: Result<T, E>,
  source: unknown,
  sink: BodySink<T, E>,
): Result<T, E> {
  if (outcome.ok || sink.isWellFormed) return outcome;
  const error = outcome.error as {
    message: string;
    limit?: string;
    contentEncoding?: string;
  };
  const encoding = requestEncoding(source);
  if (encoding && error.limit !== "maxBytes") {
    error.contentEncoding = encoding;
    error.message +=
      `; the body's Content-Encoding is ${encoding}, so inflate it first`;
  }
  return outcome;
}

export function readFailure(cause: unknown): { ok: false; error: ReadError } {
  const message = `Cannot read the body: ${describeThrown(cause)}`;
  return failure<ReadError>({ kind: "read-failed", cause, message });
}

/** The same reason as that of `AbortSignal.timeout`. */
export function timedOut(timeout: number): DOMException {
  return new DOMException(`No end after ${timeout} ms`, "TimeoutError");
}
