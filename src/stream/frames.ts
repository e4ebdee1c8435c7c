// What each kind of stream holds, written as if the input were all there. A
// bare `yield` waits for more input. Nothing is resumed after a failure.

import { countBytes, type DecodeError } from "../core/errors.ts";
import { readVector } from "../wire/read_vector.ts";
import { type Result, success } from "../core/result.ts";
import type { IntegerMode, Variant, Vector } from "../core/variant.ts";
import type { Scanner } from "./scanner.ts";

export type Steps<T> = Generator<Result<T, DecodeError> | undefined, void>;

/** Any number of vectors, back to back. */
export function* manyVectors(scanner: Scanner): Steps<Vector<IntegerMode>> {
  while (scanner.unscanned > 0 || !scanner.ended) {
    if (scanner.unscanned === 0) yield;
    else yield yield* nextVector(scanner);
  }
}

/** One vector, and then the end. */
export function* oneVector(scanner: Scanner): Steps<Vector<IntegerMode>> {
  yield yield* nextVector(scanner);
  yield* theEnd(scanner);
}

/** The elements of one vector, and then the end. */
export function* eachElement(scanner: Scanner): Steps<Variant<IntegerMode>> {
  let count: number;
  while ((count = scanner.count(true)) < 0) {
    yield scanner.canResume ? undefined : scanner.reader.failure();
  }
  scanner.takeFrame();
  for (let i = 0; i < count; i++) {
    while (scanner.elements(1) === 0) {
      scanner.reader.element = i;
      yield scanner.canResume ? undefined : scanner.reader.failure();
    }
    const frame = scanner.takeFrame();
    frame.element = i;
    const variant = frame.variant();
    yield variant === undefined ? frame.failure() : success(variant);
  }
  yield* theEnd(scanner);
}

function* nextVector(
  scanner: Scanner,
): Generator<undefined, Result<Vector<IntegerMode>, DecodeError>> {
  let count: number;
  while ((count = scanner.count(false)) < 0) {
    if (!scanner.canResume) return scanner.reader.failure();
    yield;
  }
  let scanned = 0;
  while ((scanned += scanner.elements(count - scanned)) < count) {
    if (!scanner.canResume) break;
    yield;
  }
  // Even after a fault, decode what is whole: a faulty value would come first.
  const frame = scanner.takeFrame();
  const vector = readVector(frame);
  if (vector) return success(vector);
  if (frame.element < scanned) return frame.failure();
  scanner.reader.element = scanned;
  return scanner.reader.failure();
}

function* theEnd(scanner: Scanner): Steps<never> {
  while (scanner.unscanned === 0 && !scanner.ended) yield;
  const { reader, unscanned: length } = scanner;
  if (length === 0) return;
  reader.element = -1;
  reader.fail(
    reader.position,
    `data (${countBytes(length)} so far)`,
    "follows the vector; UnpackStream reads many",
    { kind: "trailing-bytes", length },
  );
  yield reader.failure();
}
