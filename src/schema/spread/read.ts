// A spread is read by the ordinary step of its collection, with all wrappers around it.
// The Decoding is told the count beforehand, and so reads no header for that vector.

import { skipElement, skipElements } from "../../wire/skip_element.ts";
import { toBigint } from "../../wire/uint64.ts";
import { type Decoding, FAILED, type Inline } from "../decoding.ts";
import type { Steps } from "../node.ts";
import { readFields } from "../table/read.ts";
import { setField } from "../table/row.ts";
import { faultyElement, type Segment, type SpreadField } from "./segments.ts";

/** Room for so many levels spares the list of inline vectors from growing. */
const USUAL_DEPTH = 6;

/** Reads a record's fields from the element `first` on, in a vector of `count`. */
export function readSegments(
  decoding: Decoding,
  segments: readonly Segment[],
  kept: symbol,
  object: object,
  first: number,
  count: number,
): boolean {
  let position = first;
  for (let i = 0; i < segments.length; i++) {
    const { rows, spread } = segments[i]!;
    if (
      rows.length > 0 &&
      !readFields(decoding, rows, object, position, count - position)
    ) return false;
    position += rows.length;
    if (!spread) break;
    const { row } = spread;
    const size = sizeOfSpread(decoding, spread, Math.max(count - position, 0));
    const value = size < 0
      ? FAILED
      : readSpread(decoding, spread, size, row.read);
    if (value === FAILED) {
      decoding.within(
        position + faultyElement(spread, decoding.trail),
        row.name,
      );
      return false;
    }
    setField(object, row, value);
    position += size;
  }
  return position >= count ||
    decoding.readNewer(object, kept, position, count);
}

/** How many of the elements that are left the next spread takes, its count included, or -1. The reader stays before it. */
export function sizeOfSpread(
  decoding: Decoding,
  spread: SpreadField,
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

/** Has `read` take a spread of `size` elements for a vector of its own. */
export function readSpread(
  decoding: Decoding,
  spread: SpreadField,
  size: number,
  read: Steps["read"],
): unknown {
  const { isCounted, isFlat, width } = spread;
  if (!isCounted && size % width !== 0) {
    return readCutShort(decoding, spread, size, read);
  }
  const count = isCounted ? size - 1 : size;
  // A flat item costs memory though it has no element of its own, and so does an empty rest.
  const weight = size === 0 ? 1 : isFlat ? count / width : 0;
  if (weight > 0 && !decoding.weigh(weight)) return FAILED;
  return readInline(
    decoding,
    read,
    {
      count: isFlat ? count / width : count,
      prefixSize: isCounted ? sizeOfNextElement(decoding) : 0,
    },
    isFlat ? { count: width, prefixSize: 0 } : undefined,
  );
}

/** Reads as if the last item or pair were whole, so that an earlier fault comes first and the path names what is missing. */
function readCutShort(
  decoding: Decoding,
  spread: SpreadField,
  size: number,
  read: Steps["read"],
): typeof FAILED {
  const { reader } = decoding;
  const start = reader.position;
  if (skipElements(reader, size)) reader.end = reader.position;
  const { end } = reader;
  reader.position = start;
  readSpread(decoding, spread, size - size % spread.width + spread.width, read);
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

/** Runs a step whose vector is inline. With `items`, so is each vector directly inside it. */
export function readInline(
  decoding: Decoding,
  read: Steps["read"],
  vector: Inline,
  items?: Inline,
): unknown {
  const { depth, staysPlain } = decoding;
  const inline = decoding.inline ??= new Array(USUAL_DEPTH);
  const outer = inline[depth];
  inline[depth] = vector;
  inline[depth + 1] = items;
  // Generated code would read a header too.
  decoding.staysPlain = true;
  try {
    return read(decoding);
  } finally {
    inline[depth] = outer;
    inline[depth + 1] = undefined;
    decoding.staysPlain = staysPlain;
  }
}
