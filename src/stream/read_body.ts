// The one place that reads a body.

import { noBytes, viewBytes } from "../core/bytes.ts";
import { type DecodeError, describeThrown, failure } from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import { Deadline } from "./deadline.ts";
import { dropRest } from "./drain.ts";
import {
  declaredLength,
  describesOtherBytes,
  isFetchedReply,
  isTrusted,
} from "./http_headers.ts";
import { Scanner } from "./scanner.ts";
import { type Chunks, openSource } from "./sources.ts";

/** The source failed before its end, or the wait for it was ended. */
export interface ReadError {
  /** Tells this error from a `DecodeError`. */
  kind: "read-failed";
  /** What the source failed with, or the signal's reason. */
  cause: unknown;
  /** The cause, for a person to read. */
  message: string;
}

/** The bytes that came, which nobody will change, and what kept the rest from coming. */
export interface Body {
  bytes: Uint8Array;
  fault?: DecodeError | ReadError | undefined;
}

export interface BodyRules {
  /** True for a vector, whose first bytes can show that no further ones will help. */
  isVector: boolean;
  timeout?: number | undefined;
  /** True if the source is a request, and a refusal should wait for the rest of it. */
  drains?: boolean | undefined;
}

/** A reply to HEAD has ended by then, whatever length it declares. */
const EMPTY_REPLY_MS = 50;

/** Stops one byte past `maxBytes`, and lets go of the source. The promise never rejects. */
export async function readBody(
  source: unknown,
  settings: Settings,
  { isVector, timeout = Infinity, drains }: BodyRules,
): Promise<Body> {
  const { maxBytes, trustLength, signal } = settings;
  const deadline = new Deadline(timeout, signal);
  let bytes: Uint8Array = noBytes();
  let unread: Chunks | undefined;
  try {
    const length = declaredLength(source);
    // Asking a Request for its stream takes a server off its fast path.
    if (
      trustLength && !signal?.aborted && isTrusted(source, length, maxBytes)
    ) {
      return {
        bytes: new Uint8Array(await deadline.wait(source.arrayBuffer())),
      };
    }
    const chunks = openSource(source, length);
    if (typeof chunks === "string") return refused(chunks);
    unread = chunks;
    if (length > maxBytes && !await mayBeShorter(source, chunks, deadline)) {
      return { bytes, fault: tooLong(length, maxBytes) };
    }
    let gathered: Scanner | undefined;
    for (let step; !(step = await deadline.wait(chunks.next())).done;) {
      const chunk = viewBytes(step.value);
      if (typeof chunk === "string") return refused(chunk);
      // Most bodies come whole, and need no scan.
      if (
        bytes === noBytes() && chunk.length === length && length <= maxBytes
      ) {
        bytes = chunks.areGivenAway && settings.copy
          ? chunk
          : new Uint8Array(chunk);
        continue;
      }
      (gathered ??= new Scanner(settings, bytes)).append(chunk, maxBytes + 1);
      ({ bytes } = gathered);
      if (bytes.length > maxBytes || isVector && gathered.isNoVector()) {
        return { bytes };
      }
    }
    unread = chunks.release();
    return { bytes };
  } catch (cause) {
    const problem = !unread && !deadline.hasEnded && whyUnread(source, cause);
    return problem
      ? refused(problem)
      : { bytes, fault: readFailure(cause).error };
  } finally {
    if (unread) await dropRest(unread, source, drains ? deadline : undefined);
    deadline.release();
  }
}

/** Says why a source could not even be started on, as when it is locked. */
function whyUnread(source: unknown, thrown: unknown): string | undefined {
  try {
    if ((source as Request).bodyUsed) return;
    const chunks = openSource(source);
    return typeof chunks === "string" ? chunks : undefined;
  } catch {
    return describeThrown(thrown);
  }
}

/** True if a Content-Length may not be that of the bytes to be read. */
async function mayBeShorter(
  source: unknown,
  chunks: Chunks,
  deadline: Deadline,
): Promise<boolean> {
  if (describesOtherBytes(source)) return true;
  if (!isFetchedReply(source)) return false;
  try {
    return (await deadline.wait(chunks.next(), EMPTY_REPLY_MS)).done === true;
  } catch {
    return false;
  }
}

function tooLong(length: number, max: number): DecodeError {
  const message = `Content-Length ${length} is above maxBytes (${max})`;
  return { kind: "limit-exceeded", offset: 0, limit: "maxBytes", max, message };
}

function refused(message: string): Body {
  return {
    bytes: noBytes(),
    fault: { kind: "invalid-input", offset: 0, message },
  };
}

export function readFailure(cause: unknown): { ok: false; error: ReadError } {
  const message = `Cannot read the body: ${describeThrown(cause)}`;
  return failure<ReadError>({ kind: "read-failed", cause, message });
}
