// The loops that fill a vector take only what is plainly valid and stop at
// anything else, so the Reader alone decides what is an error.

import { copyOfRange } from "../core/bytes.ts";
import {
  BYTES,
  type IntegerMode,
  STRING,
  UINT,
  type Variant,
  type Vector,
} from "../core/variant.ts";
import { readIntegers } from "./read_integers.ts";
import { COPY_WEIGHT, type Reader } from "./reader.ts";

/** A shorter run of integers does not repay its set-up. */
const SHORTEST_RUN = 16;

/** After this many integers, more are likely. */
const RUN_SIGN = 6;

/** Reads a count and its elements, or leaves the first fault in the reader. */
export function readVector(reader: Reader): Vector<IntegerMode> | undefined {
  const count = reader.count();
  if (count < 0) return;
  const vector: Vector<IntegerMode> = new Array(countThatFits(reader, count));
  const { source, settings } = reader;
  let view: DataView | undefined;
  reader.copiesLeft = settings.copy
    ? Math.min(vector.length, (settings.maxWeight - count) / COPY_WEIGHT) | 0
    : 0;
  for (let i = 0; i < count; i++) {
    // Only the Reader looks for padding.
    if (!settings.canonical) {
      i = readMixed(reader, vector, i);
      if (count - i >= SHORTEST_RUN && source[reader.position] === UINT) {
        view ??= new DataView(source.buffer, source.byteOffset, source.length);
        i = readIntegers(reader, view, vector, i);
      }
      if (i === count) break;
    }
    const variant = readWeighed(reader);
    if (variant === undefined) {
      reader.element = i;
      return;
    }
    vector[i] = variant;
  }
  return vector;
}

function readWeighed(reader: Reader): Variant<IntegerMode> | undefined {
  const { position, settings } = reader;
  const variant = reader.variant();
  const isCopy = typeof variant === "object" && settings.copy;
  if (!isCopy || reader.copiesLeft-- > 0) return variant;
  reader.tooMany(position, "copy of the bytes", settings.maxWeight);
}

/** Memory follows the bytes present, and an element takes two or more. */
export function countThatFits(reader: Reader, count: number): number {
  return Math.min(count, Math.floor((reader.end - reader.position) / 2));
}

/**
 * Fills `vector` from `i` on, and returns where it stopped. With the position
 * in a local variable, it is up to 1.6 times as fast as the Reader.
 */
function readMixed(
  reader: Reader,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  const { source, end, window, settings } = reader;
  const bigints = settings.integers === "bigint";
  let at = reader.position;
  let buffer: ArrayBufferLike | undefined;
  let byteOffset = 0;
  for (let integers = 0; i < vector.length && at + 1 < end; i++) {
    const index = source[at]!;
    integers = index === UINT ? integers + 1 : 0;
    if (integers > RUN_SIGN && vector.length - i >= SHORTEST_RUN) break;

    let value = source[at + 1]!;
    let next = at + 2;
    if (value >= 0x80) {
      const more = value < 0xc0 ? 1 : value < 0xe0 ? 2 : value < 0xf0 ? 3 : 4;
      if (value > 0xf0 || next + more > end) break;
      for (value &= 0x7f >> more; next < at + 2 + more;) {
        value = value << 8 | source[next++]!;
      }
    }
    if (index === UINT) {
      vector[i] = bigints ? BigInt(value >>> 0) : value >>> 0;
      at = next;
      continue;
    }
    if (value < 0 || value > end - next) break;
    if (index === STRING) {
      const text = window.decode(next, next + value);
      if (text === undefined) break;
      vector[i] = text;
    } else if (index === BYTES && !settings.copy) {
      if (!buffer) ({ buffer, byteOffset } = source);
      vector[i] = new Uint8Array(buffer, byteOffset + next, value);
    } else if (index === BYTES && reader.copiesLeft > 0) {
      reader.copiesLeft--;
      vector[i] = copyOfRange(source, next, next + value);
    } else break;
    at = next + value;
  }
  reader.position = at;
  return i;
}
