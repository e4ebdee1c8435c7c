import type { Reader } from "./reader.ts";
import { STRING, UINT } from "../core/variant.ts";
import { MAX_VARINT_SIZE } from "./varint_layout.ts";

/**
 * The size of a short string or a common integer that is whole and unpadded,
 * or 0 for anything else. With it, streams of small integers are 1.5 times as fast.
 */
export function plainElementSize(
  source: Uint8Array,
  at: number,
  end: number,
): number {
  if (at + 3 > end) return 0;
  const index = source[at];
  const first = source[at + 1]!;
  let size = 0;
  if (first < 0x80) {
    size = index === STRING ? 2 + first : index === UINT ? 2 : 0;
  } else if (index === UINT) {
    if (first > 0x80 && first < 0xc0) size = 3;
    else if (first === 0xff && source[at + 2]! > 0) size = 1 + MAX_VARINT_SIZE;
  }
  return at + size <= end ? size : 0;
}

/** Checks an element's structure and steps over it. Returns its index, or -1. */
export function skipElement(reader: Reader): number {
  const index = reader.index();
  if (index < 0) return -1;
  const isWhole = index === UINT
    ? reader.varint("integer")
    : reader.payload(index) >= 0;
  return isWhole ? index : -1;
}

/** Steps over `count` elements. False if one of them is faulty. */
export function skipElements(reader: Reader, count: number): boolean {
  for (let i = 0; i < count; i++) if (skipElement(reader) < 0) return false;
  return true;
}

/** True if what is left is exactly one vector. It steps over the outermost elements only. */
export function skipWholeVector(reader: Reader): boolean {
  const count = reader.count();
  return count >= 0 && skipElements(reader, count) &&
    reader.position === reader.end;
}
