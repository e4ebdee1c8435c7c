// Long vectors are mostly runs of one kind of element, which a tight loop reads
// several times faster than the Reader. A run takes only what is plainly valid
// and stops at anything else, so the Reader alone decides what is an error.

import { readShortStrings } from "./read_strings.ts";
import type { Reader } from "./reader.ts";
import { BYTES, type IntegerMode, STRING, type Vector } from "./variant.ts";

/** Looking a small bigint up is several times faster than making it. */
let smallBigints: bigint[] | undefined;

/** Fills `vector` from position `i` on, and returns where it stopped. */
export function readRun(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  const { source, position } = reader;
  if (source[position] === STRING) {
    return readShortStrings(reader, view, vector, i);
  }
  if (source[position] === BYTES) return readByteViews(reader, view, vector, i);
  return source[position + 1] === 0xff
    ? readLargeBigints(reader, view, vector, i)
    : readSmallIntegers(reader, view, vector, i);
}

/** Integers of one or two bytes. */
function readSmallIntegers(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  const bigints = reader.settings.integers === "bigint"
    ? smallBigints ??= new Array(0x4000)
    : undefined;
  const count = vector.length;
  const lastStart = reader.end - 4;
  let at = reader.position;
  for (; i < count && at <= lastStart; i++) {
    // The index 00 and the next two bytes.
    let value = view.getInt32(at) >>> 8;
    if (value < 0x8000) {
      value >>= 8;
      at += 2;
    } else {
      value -= 0x8000;
      if (value < 0x80 || value > 0x3fff) break;
      at += 3;
    }
    // Two stores, since one that takes only numbers needs no write barrier.
    if (bigints) vector[i] = bigints[value] ??= BigInt(value);
    else vector[i] = value;
  }
  reader.position = at;
  return i;
}

/** Integers of nine bytes. */
function readLargeBigints(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  if (reader.settings.integers === "number") return i;
  const lastStart = reader.end - 10;
  let at = reader.position;
  for (; i < vector.length && at <= lastStart; i++) {
    // The index 00, the marker ff, and a top byte that is no padding.
    const head = view.getInt32(at) >>> 8;
    if (head <= 0xff00 || head > 0xffff) break;
    vector[i] = view.getBigUint64(at + 2);
    at += 10;
  }
  reader.position = at;
  return i;
}

function readByteViews(
  reader: Reader,
  { buffer, byteOffset }: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  if (reader.settings.copy) return i;
  const { source, end } = reader;
  let at = reader.position;
  for (; i < vector.length && at + 3 <= end && source[at] === BYTES; i++) {
    let start = at + 2;
    let length = source[at + 1]!;
    if (length >= 0x80) {
      length = (length ^ 0x80) << 8 | source[start++]!;
      if (length < 0x80 || length > 0x3fff) break;
    }
    if (start + length > end) break;
    vector[i] = new Uint8Array(buffer, byteOffset + start, length);
    at = start + length;
  }
  reader.position = at;
  return i;
}
