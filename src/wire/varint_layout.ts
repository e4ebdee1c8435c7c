// A varint is big-endian, and the leading 1 bits of its first byte count the
// bytes that follow.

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
