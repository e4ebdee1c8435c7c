import { decodeUtf8 } from "../wire/decode_utf8.ts";
import { decodeWindow, LARGEST_WINDOW } from "../wire/text_window.ts";
import { Program } from "./program.ts";

/** Longer text is decoded faster than it is checked for being ASCII. */
const LONGEST_CUT = 512;

/** A DataView checks eight bytes in two loads, but takes as long to make as this many bytes take to check. */
const SHORTEST_VIEWED = 256;

/** In a message this small, passing each byte as an argument beats a window. */
const LARGEST_SPELLED_MESSAGE = 64;
const LONGEST_SPELLED = 24;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

type Spell = (
  source: Uint8Array,
  at: number,
  length: number,
) => string | undefined;

let spell: Spell | undefined;

/** Decodes the strings of one message, by cutting those that are ASCII from a window as `TextWindow` does. */
export class TextSource {
  source: Uint8Array = NO_BYTES;
  view: DataView | undefined;
  limit = 0;
  isSmall = false;
  window = "";
  windowStart = 0;
  windowEnd = 0;

  open(source: Uint8Array, start: number, limit: number): void {
    this.source = source;
    this.limit = limit;
    this.isSmall = limit - start <= LARGEST_SPELLED_MESSAGE;
    if (limit - start >= SHORTEST_VIEWED) {
      this.view = new DataView(source.buffer, source.byteOffset, limit);
    }
  }

  /** Lets go of the message. */
  close(): void {
    this.source = NO_BYTES;
    this.view = undefined;
    this.window = "";
    this.windowEnd = this.windowStart = 0;
  }

  /** Gives undefined for what is not UTF-8. Strings must be asked for in order. */
  decode(start: number, end: number): string | undefined {
    const { source, view } = this;
    const length = end - start;
    let bits = 0;
    if (view !== undefined && length >= 8) {
      if (length > LONGEST_CUT) return decodeUtf8(source, start, end);
      for (let at = start; at + 8 < end; at += 8) {
        bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
      }
      bits |= view.getInt32(end - 8, true) | view.getInt32(end - 4, true);
    } else if (this.isSmall && length <= LONGEST_SPELLED) {
      return spell!(source, start, length) ?? decodeUtf8(source, start, end);
    } else {
      let at = start;
      for (; at + 4 <= end; at += 4) {
        bits |= source[at]! | source[at + 1]! | source[at + 2]! |
          source[at + 3]!;
      }
      for (; at < end; at++) bits |= source[at]!;
    }
    if ((bits & 0x8080_8080) !== 0) return decodeUtf8(source, start, end);
    if (end > this.windowEnd) this.moveWindow(start);
    return this.window.substring(
      start - this.windowStart,
      end - this.windowStart,
    );
  }

  private moveWindow(start: number): void {
    this.windowStart = start;
    this.windowEnd = Math.min(this.limit, start + LARGEST_WINDOW);
    this.window = decodeWindow(this.source, start, this.windowEnd);
  }
}

/** Generates the decoder of short ASCII, which has a call for each length. */
export function prepareSpelling(): void {
  if (spell) return;
  const names = Array.from({ length: LONGEST_SPELLED }, (_, i) => `b${i}`);
  const cases = names.map((name, i) => {
    const bytes = names.slice(0, i + 1);
    return `const ${name} = source[at + ${i}];
      if (length === ${i + 1}) return (${
      bytes.join("|")
    }) < 0x80 ? String.fromCharCode(${bytes}) : undefined;`;
  });
  const program = new Program();
  spell = program.build<Spell>(
    program.define(
      "source, at, length",
      () => `if (length === 0) return ""; ${cases.join("")}`,
    ),
  );
}
