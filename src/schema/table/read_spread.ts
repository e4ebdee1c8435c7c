// A spread is read by the ordinary step of what it holds, with all wrappers around it.
// The Decoding is told the count beforehand, and so reads no header for that vector.

import { skipElement, skipElements } from "../../wire/skip_element.ts";
import { toBigint } from "../../wire/uint64.ts";
import { type Decoding, FAILED, type Headless } from "../decoding.ts";
import { elementOf, type Trail } from "../errors.ts";
import type { SpreadSteps, Steps } from "../node.ts";

/** How many of the elements that are `left` it may take, its count included, or -1. The reader stays before it. */
export function sizeOfSpread(
  decoding: Decoding,
  spread: SpreadSteps,
  left: number,
): number {
  if (!spread.isCounted) return left;
  if (left === 0) {
    decoding.missing(spread.node);
    return -1;
  }
  const { reader } = decoding;
  const { position } = reader;
  const start = decoding.integer();
  if (start < 0) return -1;
  const { high, low } = reader;
  const size = 1 + (low >>> 0) * spread.width;
  reader.position = position;
  if (high === 0 && size <= left) return size;
  const count = toBigint(high, low);
  decoding.fail(
    start,
    `count ${count}`,
    `needs ${count * BigInt(spread.width)} more elements, and the vector has ${
      left - 1
    }`,
    { kind: "missing-field" },
  );
  return -1;
}

export function readSpread(
  decoding: Decoding,
  spread: SpreadSteps,
  left: number,
  read: Steps["read"],
): unknown {
  const size = sizeOfSpread(decoding, spread, left);
  if (size < 0) return FAILED;
  const value = readSized(decoding, spread, size, read);
  decoding.unread += left - size;
  return value;
}

function readSized(
  decoding: Decoding,
  spread: SpreadSteps,
  size: number,
  read: Steps["read"],
): unknown {
  const { isCounted, isFlat, isInline, width } = spread;
  if (!isCounted && size % width !== 0) {
    return readCutShort(decoding, spread, size, read);
  }
  const count = isCounted ? size - 1 : size;
  // A flat item costs memory though it has no element of its own, and so do an inline and an empty rest.
  const weight = size === 0 || isInline ? 1 : isFlat ? count / width : 0;
  if (weight > 0 && !decoding.weigh(weight)) return FAILED;
  return readHeadless(decoding, read, {
    depth: decoding.depth,
    count: isFlat ? count / width : count,
    prefixSize: isCounted ? sizeOfNextElement(decoding) : 0,
    itemCount: isFlat ? width : -1,
    isInline,
  });
}

/** Reads as if the last item or pair were whole, so that an earlier fault comes first and the path names what is missing. */
function readCutShort(
  decoding: Decoding,
  spread: SpreadSteps,
  size: number,
  read: Steps["read"],
): typeof FAILED {
  const { reader } = decoding;
  const start = reader.position;
  if (skipElements(reader, size)) reader.end = reader.position;
  const { end } = reader;
  reader.position = start;
  readSized(decoding, spread, size - size % spread.width + spread.width, read);
  if (faultyElement(spread, decoding.trail) === size) {
    reader.position = end;
    decoding.missing(spread.node);
  }
  return FAILED;
}

function sizeOfNextElement({ reader }: Decoding): number {
  const start = reader.position;
  skipElement(reader);
  const size = reader.position - start;
  reader.position = start;
  return size;
}

/** Runs a step whose vector has no header. */
export function readHeadless(
  decoding: Decoding,
  read: Steps["read"],
  headless: Headless,
): unknown {
  const { headless: outer, staysPlain } = decoding;
  decoding.headless = headless;
  // Generated code would read a header too.
  decoding.staysPlain = true;
  const value = read(decoding);
  decoding.staysPlain = staysPlain;
  decoding.headless = outer;
  return value;
}

/** A fault of the whole collection lies in its first element. */
export function faultyElement(
  { isCounted, isFlat, width }: SpreadSteps,
  trail: Trail | undefined,
): number {
  if (!trail || trail.element < 0) return 0;
  const element = isFlat
    ? trail.element * width + elementOf(trail.inner)
    : trail.element;
  return isCounted ? 1 + element : element;
}
