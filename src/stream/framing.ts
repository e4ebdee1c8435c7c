// What each kind of stream holds: many messages, or the elements of one.

import { countBytes, type DecodeError } from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import type { IntegerMode, Variant, Vector } from "../core/variant.ts";
import { readVector } from "../wire/read_vector.ts";
import { failureOf, Reader } from "../wire/reader.ts";
import type { Scanner } from "./scanner.ts";

/**
 * Makes a function that gives the next result, or undefined until there is
 * more input. It is not called again after a failure.
 */
export type Framing<T, E> = (
  scanner: Scanner,
) => () => Result<T, E> | undefined;

/** Reads one message. A fault stays in the frame until `failure` reports it. */
export type ReadMessage<T, E> = (
  frame: Reader,
) => { ok: true; value: T } | { failure(): { ok: false; error: E } };

/** Adds to an error about these bytes. */
export type Explain = (error: { message: string }, bytes: Uint8Array) => void;

type AnyVector = Vector<IntegerMode>;

export const readAsVector: ReadMessage<AnyVector, DecodeError> = (frame) => {
  const vector = readVector(frame);
  return vector && frame.atEnd()
    ? { ok: true, value: vector }
    : { failure: () => failureOf(frame) };
};

/** Decodes what the scanner stopped after. Even a faulty frame is read, to find its first fault. */
export function readScanned<T, E extends { message: string }>(
  scanner: Scanner,
  read: ReadMessage<T, E>,
  keepApart: (frame: Reader) => Reader,
  explain?: Explain,
): Result<T, E> {
  const { position, end } = scanner.reader;
  const frame = keepApart(
    scanner.takeFrame(scanner.isFaulty ? end : position),
  );
  const { source, position: start, end: frameEnd } = frame;
  const outcome = read(frame);
  if ("ok" in outcome) return outcome;
  scanner.blameLimit(frame);
  const failure = outcome.failure();
  explain?.(failure.error, source.subarray(start, frameEnd));
  return failure;
}

/** In a larger frame, one allocation for all byte elements beats one for each. */
const LARGEST_COPIED_SINGLY = 512;

/** A reader of the same frame, whose byte values view no later frame's memory. */
export function keptApart(frame: Reader): Reader {
  if (frame.settings.copy) return frame;
  return frame.end - frame.position > LARGEST_COPIED_SINGLY
    ? copied(frame)
    : copyingEach(frame);
}

/** A reader of one copy of the frame. */
export function copied(
  { source, settings, origin, position, end }: Reader,
): Reader {
  const copy = new Reader(source.slice(position, end), settings);
  copy.origin = origin + position;
  return copy;
}

/** A reader of the same frame that copies each byte element. */
function copyingEach(
  { source, settings, origin, position, end }: Reader,
): Reader {
  const reader = new Reader(source, { ...settings, copy: true }, end);
  reader.origin = origin;
  reader.position = position;
  return reader;
}

/** Any number of messages, back to back. */
export function manyMessages<T, E extends { message: string }>(
  read: ReadMessage<T, E>,
  explain?: Explain,
): Framing<T, E> {
  return (scanner) => () =>
    !scanner.isIdle && scanner.vector()
      ? readScanned(
        scanner,
        read,
        keptApart,
        explain,
      )
      : undefined;
}

/** The elements of one vector, and then the end. */
export const eachElement: Framing<Variant<IntegerMode>, DecodeError> = (
  scanner,
) => {
  let count = -1;
  let element = 0;
  return () => {
    if (count < 0) {
      if ((count = scanner.count(true)) < 0) return stopped(scanner, -1);
      scanner.takeFrame(scanner.reader.position);
    }
    if (element === count) return refuseMore(scanner);
    if (scanner.elements(1) === 0) return stopped(scanner, element);
    const frame = keptApart(scanner.takeFrame(scanner.reader.position));
    frame.element = element++;
    const variant = frame.variant();
    return variant === undefined ? failureOf(frame) : success(variant);
  };
};

function stopped(
  scanner: Scanner,
  element: number,
): Result<never, DecodeError> | undefined {
  scanner.reader.element = element;
  return scanner.canResume ? undefined : failureOf(scanner.reader);
}

function refuseMore(scanner: Scanner): Result<never, DecodeError> | undefined {
  const { reader, unscanned } = scanner;
  return isOnlyVector(reader, unscanned) ? undefined : failureOf(reader);
}

/** False, with a fault in the reader, if so many bytes follow its position. */
export function isOnlyVector(
  reader: Reader,
  length: number = reader.end - reader.position,
): boolean {
  if (length === 0) return true;
  reader.element = -1;
  reader.fail(
    reader.position,
    `data (${countBytes(length)} so far)`,
    "follows the vector; UnpackStream reads many",
    { kind: "trailing-bytes", length },
  );
  return false;
}
