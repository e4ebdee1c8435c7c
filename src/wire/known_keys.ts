// An engine must find a new string in its table of names before that can be a key. Senders
// repeat their keys, so the last ones are kept, which reads a sender's message 1.2 times as fast.

import { STRING } from "../core/variant.ts";
import { decodeUtf8 } from "./decode_utf8.ts";
import type { Reader } from "./reader.ts";

const LONGEST_KEPT = 32;

const SLOTS = 256;

let known: string[] | undefined;

/** The slot for the short string that comes next, or -1 if none does. */
export function slotOfKey({ source, position, end }: Reader): number {
  if (position + 2 > end || source[position] !== STRING) return -1;
  const stop = position + 2 + source[position + 1]!;
  if (stop > end || stop > position + 2 + LONGEST_KEPT) return -1;
  let hash = 0;
  for (let at = position + 2; at < stop; at++) {
    hash = Math.imul(hash, 31) + source[at]! | 0;
  }
  return hash & SLOTS - 1;
}

/** Reads that string, if it is the one in its slot. */
export function readKnownKey(reader: Reader, slot: number): string | undefined {
  const { source, position } = reader;
  const key = (known ??= new Array(SLOTS).fill(""))[slot]!;
  const { length } = key;
  if (length !== source[position + 1]) return;
  for (let i = 0; i < length; i++) {
    if (key.charCodeAt(i) !== source[position + 2 + i]) return;
  }
  reader.position = position + 2 + length;
  return key;
}

/** Reads it into its slot, unless it is not UTF-8. */
export function readNewKey(reader: Reader, slot: number): string | undefined {
  const start = reader.position + 2;
  const length = reader.source[start - 1]!;
  const key = decodeUtf8(reader.source, start, start + length);
  if (key === undefined) return;
  // Only in ASCII is each character one of the bytes.
  if (key.length === length) known![slot] = key;
  reader.position = start + length;
  return key;
}
