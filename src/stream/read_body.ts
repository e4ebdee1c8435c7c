// The one place that reads a body.

import { viewBytes } from "../core/bytes.ts";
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

/** The bytes that came, in memory of their own, and what kept the rest from coming. */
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

/** Gives at most one byte more than `maxBytes`, and lets go of the source. The promise never rejects. */
export async function readBody(
  source: unknown,
  settings: Settings,
  { isVector, timeout = Infinity, drains }: BodyRules,
): Promise<Body> {
  const { maxBytes, trustLength, signal } = settings;
  const body = new Scanner(settings);
  const deadline = new Deadline(timeout, signal);
  let unread: Chunks | undefined;
  try {
    const length = declaredLength(source);
    if (
      trustLength && !signal?.aborted && isTrusted(source, length, maxBytes)
    ) {
      return await readInOneCall(source, deadline);
    }
    const chunks = openSource(source);
    if (typeof chunks === "string") return refused(body.bytes, chunks);
    unread = chunks;
    if (length > maxBytes && !await mayBeShorter(source, chunks, deadline)) {
      return { bytes: body.bytes, fault: tooLong(length, maxBytes) };
    }
    for (let step; !(step = await deadline.wait(chunks.next())).done;) {
      const chunk = viewBytes(step.value);
      if (typeof chunk === "string") return refused(body.bytes, chunk);
      const size = body.append(chunk, maxBytes + 1);
      // A body that has its declared length is about to end, and needs no scan.
      if (size > maxBytes || isVector && size !== length && body.isNoVector()) {
        return { bytes: body.bytes };
      }
    }
    unread = chunks.release();
    return { bytes: body.bytes };
  } catch (cause) {
    return unread
      ? { bytes: body.bytes, fault: readFailure(cause).error }
      : refused(body.bytes, describeThrown(cause));
  } finally {
    if (unread) await dropRest(unread, source, drains ? deadline : undefined);
    deadline.release();
  }
}

/** It never asks for `request.body`, which takes servers off their fast path. */
async function readInOneCall(
  request: Request,
  deadline: Deadline,
): Promise<Body> {
  try {
    return {
      bytes: new Uint8Array(await deadline.wait(request.arrayBuffer())),
    };
  } catch (cause) {
    const bytes = new Uint8Array(0);
    // A body that could not even be started on is locked, which opening it reports.
    const problem = !request.bodyUsed && openSource(request);
    return typeof problem === "string"
      ? refused(bytes, problem)
      : { bytes, fault: readFailure(cause).error };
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

function refused(bytes: Uint8Array, message: string): Body {
  return { bytes, fault: { kind: "invalid-input", offset: 0, message } };
}

export function readFailure(cause: unknown): { ok: false; error: ReadError } {
  const message = `Cannot read the body: ${describeThrown(cause)}`;
  return failure<ReadError>({ kind: "read-failed", cause, message });
}
