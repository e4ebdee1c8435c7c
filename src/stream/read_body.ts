import { viewBytes } from "../core/bytes.ts";
import { type DecodeError, describeThrown, failure } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import type { StreamSettings } from "./options.ts";
import {
  type Chunks,
  excessiveLength,
  isFetchedReply,
  openSource,
  requestEncoding,
} from "./sources.ts";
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
  write(bytes: Uint8Array): boolean;
  end(): Result<T, E>;
  /** After a failed `end`: true if the body was a vector or JSON, though not the right one. */
  isWellFormed?(): boolean;
  /** Takes the rest of a body that is refused, within so many milliseconds. True if it came to the end. */
  drain?(chunks: Chunks, timeout: number): Promise<boolean>;
  /** Reports a fault of the source or of its size. */
  refuse(fault: DecodeError): { ok: false; error: E };
}

/** A reply to HEAD has ended by then, whatever length it declares. */
const EMPTY_REPLY_MS = 50;

/**
 * Feeds a body to a sink, for at most `timeout` milliseconds, and lets go of
 * the source. The promise never rejects.
 */
export function readBody<T, E>(
  source: unknown,
  { maxBytes: max, signal }: StreamSettings,
  sink: BodySink<T, E>,
  timeout: number = Infinity,
): Promise<Result<T, E | ReadError>> {
  type Outcome = Result<T, E | ReadError>;
  const refuse = (message: string): Outcome =>
    sink.refuse({ kind: "invalid-input", offset: 0, message });

  const end = (): Outcome => blameEncoding(sink.end(), source, sink);

  return new Promise((resolve) => {
    let chunks: Chunks | string = "";
    const deadline = Date.now() + timeout;
    let isOver = false;
    let hasEnded = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let unwatch: (() => void) | undefined;

    function finish(outcome: Outcome): void {
      if (isOver) return;
      isOver = true;
      clearTimeout(timer);
      unwatch?.();
      const closing = typeof chunks === "object" && letGo(chunks, outcome);
      const answer = (): void => resolve(outcome);
      if (closing) closing.then(answer, answer);
      else answer();
    }

    function letGo(chunks: Chunks, outcome: Outcome): Promise<void> | void {
      if (outcome.ok || hasEnded) return chunks.close();
      const reason = outcome.error as ReadError;
      return sink.drain && reason.kind !== "read-failed"
        ? sink.drain(chunks, deadline - Date.now()).then((hasEnded) =>
          chunks.close(hasEnded ? undefined : reason)
        )
        : chunks.close(reason);
    }

    const fail = (cause: unknown): void => finish(readFailure(cause));

    async function pump(chunks: Chunks, tooLong?: Outcome): Promise<void> {
      while (!isOver) {
        let step: IteratorResult<unknown>;
        try {
          step = await chunks.next();
        } catch (cause) {
          hasEnded = true;
          return fail(cause);
        }
        if (isOver) return;
        if ((hasEnded = step.done === true)) return finish(end());
        const bytes = viewBytes(step.value);
        if (typeof bytes === "string") finish(refuse(bytes));
        else if (tooLong && bytes.length > 0) finish(tooLong);
        else if (!sink.write(bytes)) finish(end());
      }
    }

    const threw = (thrown: unknown): void =>
      finish(refuse(describeThrown(thrown)));
    try {
      chunks = openSource(source);
      if (typeof chunks === "string") return finish(refuse(chunks));
      const length = excessiveLength(source, max);
      let tooLong: Outcome | undefined;
      if (length !== undefined) {
        tooLong = sink.refuse({
          kind: "limit-exceeded",
          offset: 0,
          limit: "maxBytes",
          max,
          message: `Content-Length ${length} is above maxBytes (${max})`,
        });
        if (!isFetchedReply(source)) return finish(tooLong);
        timer = setTimeout(finish, EMPTY_REPLY_MS, tooLong);
      } else if (timeout < 2 ** 31) {
        timer = setTimeout(() => fail(timedOut(timeout)), timeout);
      }
      if (signal) unwatch = watch(signal, fail);
      pump(chunks, tooLong).catch(threw);
    } catch (thrown) {
      threw(thrown);
    }
  });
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
  if (outcome.ok || sink.isWellFormed?.()) return outcome;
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
