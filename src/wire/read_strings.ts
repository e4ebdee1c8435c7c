import { viewRange } from "../core/bytes.ts";
import { decodeLossy } from "./decode_utf8.ts";
import type { Reader } from "./reader.ts";
import { type IntegerMode, STRING, type Vector } from "../core/variant.ts";

/** A substring keeps its whole batch alive, so a batch stays small. */
const BATCH_BYTES = 1536;

/** Fewer strings than this are faster one by one. */
const SHORTEST_BATCH = 4;

/**
 * Reads a run of short strings into `vector` from `i` on, and returns where it
 * stopped. Unlike a TextWindow, it is fast for every script.
 */
export function readShortStrings(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  for (let first = -1; i > first;) {
    i = readBatch(reader, view, vector, first = i);
  }
  return i;
}

/**
 * Decodes neighbouring strings in one call and cuts the text apart. Their
 * headers, an index and a one-byte length, are ASCII, so they decode as they
 * stand and no character can span two strings.
 */
function readBatch(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  first: number,
): number {
  const { source, position: start } = reader;
  // Four spare bytes let `countUnits` read whole words.
  const limit = Math.min(reader.end - 4, start + BATCH_BYTES);
  let end = start;
  let last = first;
  while (last < vector.length && end < limit && source[end] === STRING) {
    const length = source[end + 1]!;
    if (length >= 0x80 || end + 2 + length > limit) break;
    end += 2 + length;
    last++;
  }
  if (last - first < SHORTEST_BATCH) return first;

  const text = decodeLossy(viewRange(source, start, end));
  if (text.includes("\ufffd")) return readOneByOne(reader, vector, first, last);
  // How many more bytes than UTF-16 units are still ahead: none in ASCII.
  let surplus = end - start - text.length;
  for (let i = first, at = start, cut = 0; i < last; i++) {
    const length = source[at + 1]!;
    const units = surplus > 0 ? countUnits(view, at + 2, length) : length;
    vector[i] = text.substring(cut + 2, cut += 2 + units);
    surplus -= length - units;
    at += 2 + length;
  }
  reader.position = end;
  return last;
}

/** For a batch that may be faulty. Trying it again per string would be slow. */
function readOneByOne(
  reader: Reader,
  vector: Vector<IntegerMode>,
  i: number,
  last: number,
): number {
  for (; i < last; i++) {
    const start = reader.position;
    const variant = reader.variant();
    if (variant === undefined) {
      reader.position = start;
      break;
    }
    vector[i] = variant;
  }
  return i;
}

/** The UTF-16 length of valid UTF-8, counted four bytes at a time. */
function countUnits(view: DataView, start: number, length: number): number {
  // Each byte of the sum counts a unit for a byte that starts a character
  // (any but 10xxxxxx), and a second unit for one that starts a pair (1111xxxx).
  let sum = 0;
  for (let left = length; left > 0; left -= 4) {
    const word = view.getInt32(start + length - left);
    const lanes = left < 4 ? 0x01010101 << 32 - left * 8 : 0x01010101;
    const twoOnes = word & word << 1;
    sum = sum + ((~word | twoOnes) >> 7 & lanes) +
        ((twoOnes & twoOnes << 2) >> 7 & lanes) | 0;
  }
  return Math.imul(sum, 0x01010101) >>> 24;
}
