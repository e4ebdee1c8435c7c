// The values of long varints whose bytes are known to be there.

import { word } from "../wire/uint64.ts";
import { MAX_VARINT_SIZE } from "../wire/varint_layout.ts";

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
