// Long vectors are mostly runs of one kind of integer, which a tight loop writes
// several times faster than the Writer. A run takes only what is plainly valid
// and stops at anything else, so the Writer alone decides what is an error.

import type { Writer } from "./writer.ts";

/** Writes numbers of one or two bytes from `i` on. Returns where it stopped. */
export function writeSmallNumbers(
  writer: Writer,
  vector: readonly unknown[],
  i: number,
  count: number,
): number {
  const { view, buffer } = writer;
  const lastStart = buffer.length - 4;
  let at = writer.position;
  for (; i < count && at <= lastStart; i++) {
    const value = vector[writer.element = i];
    if (typeof value !== "number" || (value & 0x3fff) !== value) break;
    // One store writes the index 00 too. The next element covers what is spare.
    if (value < 0x80) {
      view.setInt16(at, value);
      at += 2;
    } else {
      view.setInt32(at, (0x8000 | value) << 8);
      at += 3;
    }
  }
  writer.position = at;
  return i;
}

/** Writes bigints of nine bytes from `i` on. Returns where it stopped. */
export function writeLargeBigints(
  writer: Writer,
  vector: readonly unknown[],
  i: number,
  count: number,
): number {
  const { view, buffer } = writer;
  const lastStart = buffer.length - 10;
  let at = writer.position;
  for (; i < count && at <= lastStart; i++) {
    const value = vector[writer.element = i];
    if (typeof value !== "bigint") break;
    if (value < 0x100_0000_0000_0000n || value > 0xffff_ffff_ffff_ffffn) break;
    view.setInt16(at, 0x00ff);
    view.setBigUint64(at + 2, value);
    at += 10;
  }
  writer.position = at;
  return i;
}
