// An engine must find a new string in its table of names before that can be a key. Senders
// repeat their keys, so the last ones are kept, which reads a sender's message 1.2 times as fast.

import { decodeUtf8 } from "./decode_utf8.ts";

export const LONGEST_KNOWN_KEY = 32;

const SLOTS = 256;

let known: string[] | undefined;

/** Decodes a short key, or returns undefined if it is not UTF-8. */
export function decodeKey(
  source: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  const length = end - start;
  let hash = 0;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash, 31) + source[at]! | 0;
  }
  const slot = hash & SLOTS - 1;
  const last = (known ??= new Array(SLOTS).fill(""))[slot]!;
  if (last.length === length) {
    let i = 0;
    while (i < length && last.charCodeAt(i) === source[start + i]) i++;
    if (i === length) return last;
  }
  const key = decodeUtf8(source, start, end);
  // Only in ASCII is each character one of the bytes.
  if (key?.length === length) known[slot] = key;
  return key;
}
