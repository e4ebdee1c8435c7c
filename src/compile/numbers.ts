// Varints as floats and bigints, without bigint arithmetic.

import { word } from "../wire/uint64.ts";

/** Puts a varint's value into `word`. */
function load(source: Uint8Array, at: number, end: number): void {
  let high = 0;
  let low = source[at]! & 0xff >> end - at;
  if (end - at === 9) {
    high = source[at + 1]! << 24 | source[at + 2]! << 16 |
      source[at + 3]! << 8 | source[at + 4]!;
    low = source[at + 5]! << 24 | source[at + 6]! << 16 | source[at + 7]! << 8 |
      source[at + 8]!;
  } else {
    while (++at < end) {
      high = high << 8 | low >>> 24;
      low = low << 8 | source[at]!;
    }
  }
  word.setInt32(0, high);
  word.setInt32(4, low);
}

export function floatAt(source: Uint8Array, at: number, end: number): number {
  load(source, at, end);
  return word.getFloat64(0, true);
}

export function bigintAt(source: Uint8Array, at: number, end: number): bigint {
  load(source, at, end);
  return word.getBigUint64(0);
}
