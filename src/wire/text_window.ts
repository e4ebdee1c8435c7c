import { viewRange } from "../core/bytes.ts";
import { IS_DENO } from "../core/runtime.ts";
import { decodeShortAscii, decodeUtf8, SHORT_TEXT } from "./decode_utf8.ts";
import { decodeAsAscii, WideWindow } from "./wide_window.ts";
import { LARGEST_WINDOW } from "./window_copy.ts";

/** A longer string is decoded alone, since the cost of the call is then small beside its own. */
const LONGEST_CUT = 512;

/** A DataView checks four bytes in one load, but takes as long to make as this many bytes take to check. */
const SHORTEST_VIEWED = 256;

type Slice = (this: Uint8Array, start: number, end: number) => string;

/** Buffer's, with which payloads decode 1.2 times as fast as with the web's way. */
let latin1Slice: Slice | undefined;

/** Touching `Buffer` may load it, which takes Deno milliseconds. So that waits until this many windows were decoded. */
let windowsUntilWarm = IS_DENO ? 4000 : 100;

/**
 * Decodes the strings of one message. A call into the runtime costs several times what
 * a substring does, so one call decodes a stretch of the input, and strings are cut from that.
 * Windows only move on, so together they stay in proportion to the input.
 */
export class TextWindow {
  readonly #source: Uint8Array;
  readonly #limit: number;
  /** The size of the next window. A reader that may soon stop sets a smaller one. */
  reach = LARGEST_WINDOW;
  #view: DataView | undefined;
  /** The window for ASCII strings. It has one character for each byte, so offsets carry over. */
  #ascii = "";
  #asciiStart = 0;
  #asciiEnd = 0;
  /** The window for other strings, once there are any. */
  #wide: WideWindow | undefined;

  constructor(source: Uint8Array, limit: number) {
    this.#source = source;
    this.#limit = limit;
  }

  /** Decodes the payload `[start, end)`, or returns undefined if it is not UTF-8. */
  decode(start: number, end: number): string | undefined {
    const source = this.#source;
    const view = this.#view;
    const wide = this.#wide;
    if (wide !== undefined && start < wide.end) return wide.cut(start, end);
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
    return start >= origin && end <= this.#asciiEnd
      ? this.#ascii.substring(start - origin, end - origin)
      : this.#moveAscii(start, end);
  }

  /** Where a window that starts with this string ends. */
  #stop(start: number, end: number): number {
    const stop = Math.min(this.#limit, Math.max(end, start + this.reach));
    this.reach = LARGEST_WINDOW;
    return stop;
  }

  #moveAscii(start: number, end: number): string | undefined {
    const source = this.#source;
    const stop = this.#stop(start, end);
    if (stop - start < SHORT_TEXT) return decodeShortAscii(source, start, end);
    if (start < this.#asciiStart) return decodeUtf8(source, start, end);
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
    this.#asciiEnd = stop;
    this.#ascii = latin1Slice
      ? latin1Slice.call(source, start, stop)
      : decodeAsAscii(viewRange(source, start, stop));
    return this.#ascii.substring(0, end - start);
  }

  #decodeWide(start: number, end: number): string | undefined {
    if (this.#limit - end >= SHORTEST_VIEWED) {
      const wide = this.#wide ??= new WideWindow(this.#source);
      if (wide.paysFor(start, end)) {
        return wide.move(start, end, this.#stop(start, end));
      }
    }
    return decodeUtf8(this.#source, start, end);
  }
}
