// A window is a stretch of a message that is decoded as text in one call. Between its strings lie
// headers and integers, whose bytes would spoil that. So the window is copied, and cleaned in the copy.

import { BYTES, STRING } from "../core/variant.ts";
import { sizeFromFirstByte } from "./varint_layout.ts";

/** A substring keeps its window alive, so a window stays small. */
export const LARGEST_WINDOW = 2048;

/** The scratch memory for that copy. */
export interface WindowCopy {
  /** Copies a window without the high bit of any byte, so that each byte decodes to one character. */
  keepAscii(window: Uint8Array): Uint8Array;
  /**
   * Copies a window, and zeroes any byte between its strings that is not ASCII. The first string is at the start,
   * and ends at `at`. The walk knows no schema: it takes a byte string for a nested vector,
   * and stops at what cannot be an element.
   */
  keepStrings(window: Uint8Array, at: number): Uint8Array;
  /** Prepares `cut` for the kept bytes, which decoded to so many UTF-16 units. */
  countUnits(size: number, units: number): void;
  /** Cuts the string whose bytes are `[from, to)` out of `text`. Gives undefined if the walk found no string there. */
  cut(text: string, from: number, to: number): string | undefined;
}

/** Engines reach arrays that a closure holds as constants much faster than fields. */
export function windowCopy(): WindowCopy {
  // With room to read a header past the end.
  const buffer = new ArrayBuffer(LARGEST_WINDOW + 16);
  const bytes = new Uint8Array(buffer);
  const words = new Int32Array(buffer);
  /** At the start of each string that was kept, its end. */
  const ends = new Uint16Array(bytes.length);
  /** For each four bytes, how many earlier bytes continue a character. An offset minus that is a position in the text. */
  const continued = new Uint16Array(words.length);

  function zeroVarint(at: number): number {
    const end = at + sizeFromFirstByte(bytes[at]!);
    while (at < end) bytes[at++] = 0;
    return end;
  }

  /** Fills `continued`, in one pass without a branch. Returns the total. */
  function countContinued(size: number): number {
    let sum = 0;
    for (let i = 0; i < size + 3 >> 2;) {
      const word = words[i++]!;
      // A one in each byte that is 10xxxxxx. The product adds them up.
      const ones = (word & ~(word << 1)) >> 7 & 0x0101_0101;
      continued[i] = sum = sum + (Math.imul(ones, 0x0101_0101) >> 24) | 0;
    }
    return sum;
  }

  return {
    keepAscii(window) {
      bytes.set(window);
      for (let i = 0; i <= window.length >> 2; i++) words[i]! &= 0x7f7f_7f7f;
      return new Uint8Array(buffer, 0, window.length);
    },
    keepStrings(window, at) {
      const size = window.length;
      bytes.set(window);
      ends.fill(0, 0, size)[0] = at;
      for (let index; at < size && (index = bytes[at]!) <= BYTES;) {
        let length = bytes[at + 1]!;
        if (length < 0x80) at += 2;
        else {
          length = (length & 0x7f) << 8 | bytes[at + 2]!;
          at = zeroVarint(at + 1);
        }
        if (index === STRING) {
          if (at + length > size) break;
          at = ends[at] = at + length;
        } else if (index === BYTES && length > 0 && at < size) {
          at = zeroVarint(at);
        }
      }
      at = Math.min(at, size);
      bytes.fill(0, at, at + 3);
      return new Uint8Array(buffer, 0, at);
    },
    countUnits(size, units) {
      if (size - countContinued(size) === units) return;
      // A character of four bytes is two units, so its second byte must count as one.
      // A word without a byte 1111xxxx is passed over.
      for (let at = 0; at < size; at++) {
        const twoOnes = words[at >> 2]! & words[at >> 2]! << 1;
        if ((twoOnes & twoOnes << 2 & 0x8080_8080) === 0) at |= 3;
        else if (bytes[at]! >= 0xf0) bytes[at + 1] = 0;
      }
      countContinued(size);
    },
    cut(text, from, to) {
      if (ends[from] !== to) return;
      // Two ASCII bytes lie on either side of a string, so the count at a nearby word is exact.
      return text.substring(
        from - continued[from + 1 >> 2]!,
        to - continued[to + 3 >> 2]!,
      );
    },
  };
}
