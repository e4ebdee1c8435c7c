// On some runtimes, each call that encodes a string is slow. There the writer leaves a gap for each
// long string, of one byte for each character. All those strings are then joined, encoded in one
// call and copied into their gaps, which is about twice as fast as a loop over their characters.
// If one turns out not to be ASCII, the gaps are too short, and the message is written again.

import { DEFAULTS } from "../core/options.ts";
import { BYTES, STRING } from "../core/variant.ts";
import { Reader } from "../wire/reader.ts";
import { skipElement } from "../wire/skip_element.ts";
import type { Writer } from "../wire/writer.ts";

const MOST_JOINED = 32_768;

let scratch:
  | { encoder: TextEncoder; bytes: Uint8Array; view: DataView }
  | undefined;

/** Weak, so that the buffer of a huge message can go. */
const views = /* @__PURE__ */ new WeakMap<Uint8Array, DataView>();

export class DeferredStrings {
  #joined = "";
  /** For each string, where its gap starts and how long it is. */
  readonly #gaps: number[] = [];
  /** How much of `#gaps` is in use, which is two entries for each string. */
  #count = 0;
  #isAscii = true;

  /** True if another string can be deferred. When too much text is waiting, it fills the gaps so far. */
  hasRoom(length: number, buffer: Uint8Array): boolean {
    return this.#joined.length + length <= MOST_JOINED || this.fill(buffer);
  }

  add(start: number, text: string): void {
    this.#joined += text;
    this.#gaps[this.#count++] = start;
    this.#gaps[this.#count++] = text.length;
  }

  /** Moves the gaps from `start` on, because a longer header has moved those bytes. */
  move(start: number, shift: number): void {
    const gaps = this.#gaps;
    for (let i = this.#count - 2; i >= 0 && gaps[i]! >= start; i -= 2) {
      gaps[i]! += shift;
    }
  }

  clear(): void {
    this.#joined = "";
    this.#count = 0;
    this.#isAscii = true;
  }

  /** Copies the strings into their gaps. False if they are not all ASCII, and so do not fit. */
  fill(buffer: Uint8Array): boolean {
    if (this.#count === 0) return true;
    if (!scratch) {
      const bytes = new Uint8Array(MOST_JOINED);
      scratch = {
        encoder: new TextEncoder(),
        bytes,
        view: new DataView(bytes.buffer),
      };
    }
    const { encoder, bytes, view: source } = scratch;
    if (this.#isAscii) {
      const { read, written } = encoder.encodeInto(this.#joined, bytes);
      this.#isAscii = read === this.#joined.length && written === read;
    }
    if (!this.#isAscii) return false;
    let target = views.get(buffer);
    if (!target) views.set(buffer, target = new DataView(buffer.buffer));
    const gaps = this.#gaps;
    for (let i = 0, from = 0; i < this.#count; i += 2) {
      const to = gaps[i]!;
      const last = gaps[i + 1]! - 8;
      // Eight ASCII bytes are never a NaN, so a float carries them unchanged.
      for (let at = 0; at < last; at += 8) {
        target.setFloat64(to + at, source.getFloat64(from + at, true), true);
      }
      target.setFloat64(to + last, source.getFloat64(from + last, true), true);
      from += last + 8;
    }
    this.clear();
    return true;
  }

  /**
   * Writes the draft from `start` again, with the text that did not fit. It works from
   * the bytes, so that no getter or hook runs twice. False at a lone surrogate.
   */
  rewrite(writer: Writer, start: number, isMessage: boolean): boolean {
    const draft = writer.buffer.slice(start, writer.position);
    const reader = new Reader(draft, DEFAULTS);
    let gap = 0;
    let from = 0;
    const copyFrom = (at: number): void => {
      writer.reserve(reader.position - at).set(
        draft.subarray(at, reader.position),
        writer.position,
      );
      writer.position += reader.position - at;
    };
    const vector = (): boolean => {
      const count = reader.number("count");
      writer.count(count);
      for (let i = 0; i < count; i++) if (!element()) return false;
      return true;
    };
    const element = (): boolean => {
      const at = reader.position;
      const index = skipElement(reader);
      const hasGap = gap < this.#count &&
        this.#gaps[gap]! - start < reader.position;
      if (!hasGap) copyFrom(at);
      else if (index === STRING) {
        return writer.string(
          this.#joined.slice(from, from += this.#gaps[(gap += 2) - 1]!),
        );
      } else {
        // Bytes with a gap in them are a nested vector.
        const header = writer.position;
        reader.position = at + 1;
        reader.number("length");
        writer.header(BYTES, 0, 0);
        if (!vector()) return false;
        writer.correctLength(header);
      }
      return true;
    };
    writer.position = start;
    return isMessage ? vector() : element();
  }
}
