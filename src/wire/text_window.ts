import { viewRange } from "../core/bytes.ts";
import { IS_DENO } from "../core/runtime.ts";
import { decodeLossy, decodeUtf8, SHORT_TEXT } from "./decode_utf8.ts";
import { LARGEST_WINDOW, type WindowCopy, windowCopy } from "./window_copy.ts";

/** A longer string is decoded alone, since the cost of the call is then small beside its own. */
const LONGEST_CUT = 512;

/** A window of text that is not ASCII is smaller, since each of its characters takes two bytes of memory. */
const LARGEST_WIDE_WINDOW = 1536;

/** A DataView checks four bytes in one load, but takes as long to make as this many bytes take to check. */
const SHORTEST_VIEWED = 256;

/** A window of text that is not ASCII needs a walk over its elements, which pays only from this much credit on. */
const CREDIT_FOR_WALK = 128;

type Slice = (this: Uint8Array, start: number, end: number) => string;

/** Buffer's, which takes a third of the time of the web's way. */
let latin1Slice: Slice | undefined;

/** Touching `Buffer` may load it, which takes Deno milliseconds. So that waits until this many windows were decoded. */
let windowsUntilWarm = IS_DENO ? 4000 : 100;

let copy: WindowCopy | undefined;

/** Counts the uses of `copy`, since a hook may decode another message in the middle of one. */
let copies = 0;

/**
 * Decodes the strings of one message. A call into the runtime costs several times what
 * a substring does, so one call decodes a stretch of the input, and strings are cut from that.
 * Windows only move on, so together they stay in proportion to the input.
 */
export class TextWindow {
  /** The size of the next window. A reader that may soon stop sets a smaller one. */
  reach = LARGEST_WINDOW;
  readonly #source: Uint8Array;
  readonly #limit: number;
  #view: DataView | undefined;
  /** The window for ASCII strings. It has one character for each byte, so offsets carry over. */
  #ascii = "";
  #asciiStart = 0;
  /** The window for other strings. `copy` knows where in it each one lies. */
  #text = "";
  #textStart = 0;
  #textEnd = 0;
  /** The value of `copies` when `#text` was made. If that has changed, `copy` is about another window. */
  #copy = 0;
  /**
   * Credit tells whether strings that are not ASCII are dense. Each earns its length, and each
   * byte between two of them spends one. This is the offset at which it runs out.
   */
  #creditEnd = 0;

  constructor(source: Uint8Array, limit: number) {
    this.#source = source;
    this.#limit = limit;
  }

  /** Decodes the payload `[start, end)`, or returns undefined if it is not UTF-8. */
  decode(start: number, end: number): string | undefined {
    if (start < this.#textEnd) return this.#cut(start, end);
    const source = this.#source;
    const view = this.#view;
    if (end - start > LONGEST_CUT) return decodeUtf8(source, start, end);
    let bits = 0;
    if (view !== undefined && end - start >= 8) {
      for (let at = start; at + 8 < end; at += 8) {
        bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
      }
      bits |= view.getInt32(end - 8, true) | view.getInt32(end - 4, true);
    } else {
      // The last step may also check two bytes of the header, which at most sends the string the slower way.
      for (let at = end; at > start; at -= 3) {
        bits |= source[at - 1]! | source[at - 2]! | source[at - 3]!;
      }
    }
    if ((bits & 0x8080_8080) !== 0) return this.#decodeWide(start, end);
    const origin = this.#asciiStart;
    return start >= origin && end - origin <= this.#ascii.length
      ? this.#ascii.substring(start - origin, end - origin)
      : this.#moveAscii(start, end);
  }

  /** Where a window that starts with this string ends. */
  #stop(start: number, end: number, largest: number): number {
    const size = Math.min(this.reach, largest);
    const stop = Math.min(this.#limit, Math.max(end, start + size));
    this.reach = LARGEST_WINDOW;
    return stop;
  }

  #moveAscii(start: number, end: number): string | undefined {
    const source = this.#source;
    const stop = this.#stop(start, end, LARGEST_WINDOW);
    if (stop - start < SHORT_TEXT || start < this.#asciiStart) {
      return decodeUtf8(source, start, end);
    }
    if (stop - start >= SHORTEST_VIEWED) {
      this.#view ??= new DataView(
        source.buffer,
        source.byteOffset,
        this.#limit,
      );
    }
    if (--windowsUntilWarm === 0) {
      latin1Slice =
        (globalThis as { Buffer?: { prototype?: { latin1Slice?: Slice } } })
          .Buffer?.prototype?.latin1Slice;
    }
    this.#asciiStart = start;
    this.#ascii = latin1Slice
      ? latin1Slice.call(source, start, stop)
      : decodeLossy(takeCopy().keepAscii(viewRange(source, start, stop)));
    return this.#ascii.substring(0, end - start);
  }

  #decodeWide(start: number, end: number): string | undefined {
    const source = this.#source;
    const credit = Math.max(this.#creditEnd - start, 0) + end - start + 8;
    this.#creditEnd = end + credit;
    if (credit < CREDIT_FOR_WALK || this.#limit - end < SHORTEST_VIEWED) {
      return decodeUtf8(source, start, end);
    }
    const window = viewRange(
      source,
      start,
      this.#stop(start, end, LARGEST_WIDE_WINDOW),
    );
    const kept = takeCopy().keepStrings(window, end - start);
    const text = this.#text = decodeLossy(kept);
    this.#textStart = start;
    this.#textEnd = start + kept.length;
    // A window with much such text earns the credit for the next one.
    this.#creditEnd = this.#textEnd + (kept.length - text.length >> 1);
    // A U+FFFD may stand for bad bytes or be part of the text. Then each string is decoded alone.
    if (!text.includes("\ufffd")) {
      this.#copy = copies;
      copy!.countUnits(kept.length, text.length);
    }
    return this.#cut(start, end);
  }

  #cut(start: number, end: number): string | undefined {
    const origin = this.#textStart;
    return (this.#copy === copies
      ? copy!.cut(this.#text, start - origin, end - origin)
      : undefined) ?? decodeUtf8(this.#source, start, end);
  }
}

function takeCopy(): WindowCopy {
  copies++;
  return copy ??= windowCopy();
}
