// The one place that reads a body.

import { viewBytes } from "../core/bytes.ts";
import { type DecodeError, describeThrown, failure } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import {
  declaredLength,
  describesOtherBytes,
  isFetchedReply,
} from "./http_headers.ts";
import type { StreamSettings } from "./options.ts";
import { type Chunks, openSource, type Step } from "./sources.ts";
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
  open: (declaredLength: number | undefined) => Chunks | string = () =>
    openSource(source),
  explainMalformed?: (error: E & { message: string }, source: unknown) => void,
): Promise<Result<T, E | ReadError>> {
  type Outcome = Result<T, E | ReadError>;

  return new Promise((resolve) => {
    let chunks: Chunks | string = "";
    let isOver = false;
    let hasEnded = false;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let unwatch: (() => void) | undefined;

    function finish(outcome: Outcome): void {
      if (isOver) return;
      isOver = true;
      if (timer) clearTimeout(timer);
      unwatch?.();
      const closing = typeof chunks === "object" &&
        chunks.close(outcome.ok || hasEnded ? undefined : outcome.error!);
      const answer = (): void => resolve(outcome);
      if (closing) closing.then(answer, answer);
      else answer();
    }

    function judge(outcome: Result<T, E>): void {
      if (!outcome.ok && !sink.isWellFormed) {
        explainMalformed?.(outcome.error as E & { message: string }, source);
      }
      finish(outcome);
    }

    const fail = (cause: unknown): void => finish(readFailure(cause));
    const refuse = (message: string): void =>
      finish(sink.refuse({ kind: "invalid-input", offset: 0, message }));
    const threw = (thrown: unknown): void => refuse(describeThrown(thrown));

    function startTimer(): void {
      if (!isOver) timer = setTimeout(() => fail(timedOut(timeout)), timeout);
    }

    async function pump(
      chunks: Chunks,
      length: number | undefined,
      tooLong: Outcome | false,
    ): Promise<void> {
      while (!isOver) {
        let step: Step;
        try {
          step = await chunks.next();
        } catch (cause) {
          hasEnded = true;
          return fail(cause);
        }
        if (isOver) return;
        if ((hasEnded = step.done === true)) return judge(sink.end());
        const bytes = step.problem ?? viewBytes(step.value);
        if (typeof bytes === "string") refuse(bytes);
        else if (chunks.isWhole) judge(sink.whole!(bytes));
        else if (tooLong && bytes.length > 0) finish(tooLong);
        else if (!sink.write(bytes, length)) judge(sink.end());
      }
    }

    try {
      const length = declaredLength(source);
      chunks = open(length);
      if (typeof chunks === "string") return refuse(chunks);
      const tooLong = length! > max && !describesOtherBytes(source) &&
        sink.refuse({
          kind: "limit-exceeded",
          offset: 0,
          limit: "maxBytes",
          max,
          message: `Content-Length ${length} is above maxBytes (${max})`,
        });
      if (tooLong && !isFetchedReply(source)) return finish(tooLong);
      if (signal) unwatch = watch(signal, fail);
      pump(chunks, length, tooLong).catch(threw);
      if (tooLong) timer = setTimeout(finish, EMPTY_REPLY_MS, tooLong);
      else if (timeout >= 2 ** 31) return;
      else if (chunks.whenWaiting) chunks.whenWaiting(startTimer);
      else startTimer();
    } catch (thrown) {
      threw(thrown);
    }
  });
}

export function readFailure(cause: unknown): { ok: false; error: ReadError } {
  const message = `Cannot read the body: ${describeThrown(cause)}`;
  return failure<ReadError>({ kind: "read-failed", cause, message });
}

/** The same reason as that of `AbortSignal.timeout`. */
export function timedOut(timeout: number): DOMException {
  return new DOMException(`No end after ${timeout} ms`, "TimeoutError");
}
