// Long vectors are mostly runs of one kind of integer, which a tight loop writes
// several times faster than the Writer. A run takes only what is plainly valid
// and stops at anything else, so the Writer alone decides what is an error.

import type { Writer } from "./writer.ts";

/** Writes numbers of up to 32 bits from `i` on. Returns where it stopped. */
export function writeNumbers(
  writer: Writer,
  vector: readonly unknown[],
  i: number,
  count: number,
): number {
  const { buffer } = writer;
  const view = writer.view ??= new DataView(buffer.buffer);
  const lastStart = buffer.length - 6;
  let at = writer.position;
  for (; i < count && at <= lastStart; i++) {
    const value = vector[writer.element = i];
    if (typeof value !== "number" || value >>> 0 !== value) break;
    // One store writes the index 00 too. The next element covers what is spare.
    const bits = value | 0;
    if (bits >>> 7 === 0) {
      view.setInt16(at, bits);
      at += 2;
    } else if (bits >>> 14 === 0) {
      view.setInt32(at, (0x8000 | bits) << 8);
      at += 3;
    } else if (bits >>> 21 === 0) {
      view.setInt32(at, 0xc0_0000 | bits);
      at += 4;
    } else if (bits >>> 28 === 0) {
      view.setInt8(at, 0);
      view.setInt32(at + 1, 0xe000_0000 | bits);
      at += 5;
    } else {
      view.setInt16(at, 0x00f0);
      view.setInt32(at + 2, bits);
      at += 6;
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
  const { buffer } = writer;
  const view = writer.view ??= new DataView(buffer.buffer);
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
