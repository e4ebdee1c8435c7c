// A varint is big-endian, and the leading 1 bits of its first byte count the
// bytes that follow.

import { word } from "./uint64.ts";

/** The most bytes that a varint takes. */
export const MAX_VARINT_SIZE = 9;

export function sizeFromFirstByte(first: number): number {
  return Math.clz32(~(first << 24)) + 1;
}

export function shortestSize(high: number, low: number): number {
  const bits = high ? 64 - Math.clz32(high) : 32 - Math.clz32(low | 1);
  return bits > 56 ? MAX_VARINT_SIZE : (bits + 6) / 7 | 0;
}

/** Writes the shortest varint, which must fit, and returns its end. */
export function putVarint(
  target: Uint8Array,
  start: number,
  high: number,
  low: number,
): number {
  const size = shortestSize(high, low);
  for (let at = start + size - 1; at > start; at--) {
    target[at] = low;
    low = low >>> 8 | high << 24;
    high >>>= 8;
  }
  target[start] = 0xff00 >> (size - 1) | low;
  return start + size;
}

/**
 * The value of a varint of one or two bytes, as nearly all lengths and counts are. It is -1 for
 * any other, and for one that is padded or cut. So its size is 1 below 0x80, and else 2.
 */
export function shortVarint(
  source: Uint8Array,
  at: number,
  end: number,
): number {
  if (at >= end) return -1;
  const first = source[at]!;
  if (first < 0x80) return first;
  const value = first < 0xc0 && at + 1 < end
    ? (first & 0x3f) << 8 | source[at + 1]!
    : 0;
  return value < 0x80 ? -1 : value;
}

/** The value of a varint of two to seven bytes. */
export function safeValue(
  source: Uint8Array,
  start: number,
  end: number,
): number {
  // Two halves keep the arithmetic in 32 bits.
  const split = end - start > 4 ? end - 3 : end;
  let high = source[start]! & 0xff >> end - start;
  for (let at = start + 1; at < split; at++) high = high << 8 | source[at]!;
  return split === end ? high : high * 0x100_0000 +
    (source[split]! << 16 | source[split + 1]! << 8 | source[split + 2]!);
}

/** Puts a varint's value into `word`, which turns it into a bigint or a float without arithmetic. */
export function loadVarint(
  source: Uint8Array,
  at: number,
  end: number,
): DataView {
  let high = 0;
  let low = source[at]! & 0xff >> end - at;
  // Most floats take all nine bytes.
  if (end - at === MAX_VARINT_SIZE) {
    high = int32At(source, at + 1);
    low = int32At(source, at + 5);
  } else {
    while (++at < end) {
      high = high << 8 | low >>> 24;
      low = low << 8 | source[at]!;
    }
  }
  word.setInt32(0, high);
  word.setInt32(4, low);
  return word;
}

const int32At = (source: Uint8Array, at: number): number =>
  source[at]! << 24 | source[at + 1]! << 16 | source[at + 2]! << 8 |
  source[at + 3]!;
