// Long vectors are mostly runs of one kind of element, which a tight loop reads
// several times faster than the Reader. A run takes only what is plainly valid
// and stops at anything else, so the Reader alone decides what is an error.

import { readShortStrings } from "./read_strings.ts";
import type { Reader } from "./reader.ts";
import { TWO_TO_32 } from "./uint64.ts";
import {
  BYTES,
  type IntegerMode,
  STRING,
  type Vector,
} from "../core/variant.ts";
import { sizeFromFirstByte } from "./varint_layout.ts";

/** Looking a small bigint up is several times faster than making it. */
let smallBigints: bigint[] | undefined;

/** Fills `vector` from position `i` on, and returns where it stopped. */
export function readRun(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  const index = reader.source[reader.position];
  if (index === STRING) return readShortStrings(reader, view, vector, i);
  // The other runs do not look for padding.
  if (reader.settings.canonical) return i;
  if (index === BYTES) return readByteViews(reader, view, vector, i);
  return reader.source[reader.position + 1] === 0xff
    ? readLargeBigints(reader, view, vector, i)
    : readIntegers(reader, view, vector, i);
}

/** Integers of up to seven bytes, all of which a number can hold. */
function readIntegers(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  const bigints = reader.settings.integers === "bigint" &&
    (smallBigints ??= new Array(0x4000));
  const lastStart = reader.end - 8;
  let at = reader.position;
  for (; i < vector.length && at <= lastStart; i++) {
    // The index 00 and the next two bytes.
    const head = view.getInt32(at) >>> 8;
    if (head < 0xc000) {
      const value = head < 0x8000 ? head >> 8 : head & 0x3fff;
      at += head < 0x8000 ? 2 : 3;
      // Two stores, since one that takes only numbers needs no write barrier.
      if (bigints) vector[i] = bigints[value] ??= BigInt(value);
      else vector[i] = value;
    } else if (head < 0xfe00) {
      const size = sizeFromFirstByte(head >> 8);
      // Shifts count modulo 32: this is all of a short value, or a high half.
      const top = view.getInt32(at + 1) << size >>> 64 - 7 * size;
      const value = size < 5
        ? top
        : top * TWO_TO_32 + view.getUint32(at + size - 3);
      at += 1 + size;
      vector[i] = bigints ? BigInt(value) : value;
    } else break;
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
    // The index 00, then the marker ff.
    if (view.getInt16(at) !== 0x00ff) break;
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
    if (length >= 0x80) length = (length ^ 0x80) << 8 | source[start++]!;
    if (length > 0x3fff || start + length > end) break;
    vector[i] = new Uint8Array(buffer, byteOffset + start, length);
    at = start + length;
  }
  reader.position = at;
  return i;
}
