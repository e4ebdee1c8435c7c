import { viewRange } from "../core/bytes.ts";
import {
  decodeLossy,
  decodeShortAscii,
  decodeUtf8,
  SHORT_TEXT,
} from "./decode_utf8.ts";

/** Longer text is decoded faster than it is checked for being ASCII. */
const LONGEST_CUT = 128;

/** The first window is smaller, since a message may end long before its source. */
const FIRST_WINDOW = 512;

/** A substring keeps its window alive, so a window stays small. */
export const LARGEST_WINDOW = 2048;

/**
 * Decodes the strings of one message. A call into the runtime costs several
 * times what a substring does, so one call turns a stretch of the input into
 * text, a character for each byte, and ASCII strings are cut from that.
 */
export class TextWindow {
  readonly #source: Uint8Array;
  readonly #limit: number;
  #text = "";
  #start = 0;

  constructor(source: Uint8Array, limit: number) {
    this.#source = source;
    this.#limit = limit;
  }

  /** Decodes the payload `[start, end)`, or returns undefined if it is not UTF-8. */
  decode(start: number, end: number): string | undefined {
    const source = this.#source;
    let allBits = end - start > LONGEST_CUT ? 0x80 : 0;
    // Checks three bytes at a time, from the end. The last step may also check the
    // two header bytes before the string, which at most sends it the slower way.
    for (let at = allBits ? start : end; at > start; at -= 3) {
      allBits |= source[at - 1]! | source[at - 2]! | source[at - 3]!;
    }
    if (allBits >= 0x80) return decodeUtf8(source, start, end);
    if (start < this.#start || end > this.#start + this.#text.length) {
      const rest = this.#limit - start;
      // So little input holds too few strings to repay a window.
      if (rest < SHORT_TEXT) return decodeShortAscii(source, start, end);
      const size = Math.min(rest, this.#text ? LARGEST_WINDOW : FIRST_WINDOW);
      this.#text = decodeWindow(source, start, start + size);
      this.#start = start;
    }
    return this.#text.substring(start - this.#start, end - this.#start);
  }
}

type Slice = (this: Uint8Array, start: number, end: number) => string;

/** Buffer's, which takes a third of the time of the web's way. */
let latin1Slice: Slice | undefined;

/** Touching `Buffer` costs Deno milliseconds, which a cold start should not pay. */
let windowsUntilWarm = 100;

let words: Int32Array | undefined;

export function decodeWindow(
  source: Uint8Array,
  start: number,
  end: number,
): string {
  if (latin1Slice) return latin1Slice.call(source, start, end);
  if (--windowsUntilWarm === 0) {
    latin1Slice =
      (globalThis as { Buffer?: { prototype?: { latin1Slice?: Slice } } })
        .Buffer?.prototype?.latin1Slice;
  }
  // TextDecoder is fast only for UTF-8, so each byte loses its high bit first.
  const masked = words ??= new Int32Array(LARGEST_WINDOW / 4);
  const bytes = new Uint8Array(masked.buffer, 0, end - start);
  bytes.set(viewRange(source, start, end));
  for (let i = 0; i < end - start + 3 >> 2; i++) masked[i]! &= 0x7f7f7f7f;
  return decodeLossy(bytes);
}
