// Text that is not ASCII decodes twice as fast from a window, if it is dense.

import { viewRange } from "../core/bytes.ts";
import { decodeLossy, decodeUtf8 } from "./decode_utf8.ts";
import { type WindowCopy, windowCopy } from "./window_copy.ts";

/** It is smaller than others, since each of its characters takes two bytes of memory. */
const LARGEST_WIDE_WINDOW = 1536;

/** It needs a walk over its elements, which pays only from this much credit on. */
const CREDIT_FOR_WALK = 128;

let copy: WindowCopy | undefined;

/** Counts the uses of `copy`, since a hook may decode another message in the middle of one. */
let copies = 0;

function takeCopy(): WindowCopy {
  copies++;
  return copy ??= windowCopy();
}

/** Gives one character for each byte, which is right for those that are ASCII. */
export function decodeAsAscii(window: Uint8Array): string {
  return decodeLossy(takeCopy().keepAscii(window));
}

export class WideWindow {
  end = 0;
  readonly #source: Uint8Array;
  #start = 0;
  #text = "";
  /** The value of `copies` when the text was made. While that holds, `copy` knows where each string lies in it. */
  #copy = 0;
  /**
   * Credit tells whether such strings are dense. Each earns its length, and each
   * byte between two of them spends one. This is the offset at which it runs out.
   */
  #creditEnd = 0;

  constructor(source: Uint8Array) {
    this.#source = source;
  }

  /** Counts a string, and tells whether a window should start with it. */
  paysFor(start: number, end: number): boolean {
    const credit = Math.max(this.#creditEnd - start, 0) + end - start + 8;
    this.#creditEnd = end + credit;
    return credit >= CREDIT_FOR_WALK;
  }

  /** Starts a window with the string `[start, end)`, and gives that. */
  move(start: number, end: number, stop: number): string | undefined {
    const window = viewRange(
      this.#source,
      start,
      Math.min(stop, start + LARGEST_WIDE_WINDOW),
    );
    const kept = takeCopy().keepStrings(window, end - start);
    const text = this.#text = decodeLossy(kept);
    this.#start = start;
    this.end = start + kept.length;
    // A window with much such text earns the credit for the next one.
    this.#creditEnd = this.end + (kept.length - text.length >> 1);
    // A U+FFFD may stand for bad bytes or be part of the text. Then each string is decoded alone.
    if (!text.includes("\ufffd")) {
      this.#copy = copies;
      copy!.countUnits(kept.length, text.length);
    }
    return this.cut(start, end);
  }

  cut(start: number, end: number): string | undefined {
    const origin = this.#start;
    return (this.#copy === copies
      ? copy!.cut(this.#text, start - origin, end - origin)
      : undefined) ?? decodeUtf8(this.#source, start, end);
  }
}
