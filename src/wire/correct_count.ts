import { putVarint, shortestSize } from "./varint_layout.ts";
import type { Writer } from "./writer.ts";

/** Puts the true count in place of the zero that was written before the elements at `first`. */
export function correctCount(
  writer: Writer,
  first: number,
  count: number,
): void {
  const shift = shortestSize(0, count) - 1;
  if (shift > 0) {
    writer.reserve(shift).copyWithin(first + shift, first, writer.position);
    writer.position += shift;
  }
  putVarint(writer.buffer, first - 1, 0, count);
}
