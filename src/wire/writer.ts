import type { EncodeError } from "../core/errors.ts";
import { STRING, UINT } from "../core/variant.ts";
import { putText, utf8Write } from "./encode_utf8.ts";
import { loadWord, TWO_TO_32, word } from "./uint64.ts";
import {
  MAX_VARINT_SIZE,
  putVarint,
  shortestSize,
  sizeFromFirstByte,
} from "./varint_layout.ts";

/** An index and a varint. */
const MAX_HEADER_SIZE = 1 + MAX_VARINT_SIZE;

/** Up to this many UTF-16 units, a call into the runtime costs more than a loop. */
const LONGEST_LOOPED = utf8Write ? 24 : 64;

/** Longer text is not given three bytes for each unit in advance. */
const HUGE_TEXT = 65_536;

/** A larger buffer is dropped after use, so one huge message costs nothing later. */
const LARGEST_KEPT_BUFFER = 2 ** 20;

let idleWriter: Writer | undefined;
let encoder: TextEncoder | undefined;

/**
 * An empty writer. Nobody else gets it until it is released, so a getter or a
 * hook may use the codec meanwhile.
 */
export function takeWriter(): Writer {
  const writer = idleWriter ?? new Writer();
  idleWriter = undefined;
  return writer;
}

export function releaseWriter(writer: Writer): void {
  writer.position = 0;
  writer.element = -1;
  writer.run = undefined;
  if (writer.buffer.length <= LARGEST_KEPT_BUFFER) idleWriter = writer;
}

/**
 * A growing scratch buffer that holds every encoding rule. A method that
 * refuses its value keeps the reason in `fault` and returns false.
 */
export class Writer {
  /** That of `buffer`, which is slow to ask for. */
  #memory = new ArrayBuffer(1024);
  buffer: Uint8Array<ArrayBuffer> = new Uint8Array(this.#memory);
  /** A view of `buffer`, once a run needs one. */
  view: DataView | undefined;
  position = 0;
  /** The element being written, or -1. */
  element = -1;
  fault: EncodeError | undefined;
  /** The elements of strings that wait to be encoded together. */
  run: string | undefined;

  /** Makes room for `size` more bytes. */
  reserve(size: number): Uint8Array {
    if (this.position + size > this.buffer.length) this.#grow(size);
    return this.buffer;
  }

  #grow(size: number): void {
    const grown = new Uint8Array(
      Math.max(this.position + size, this.buffer.length * 2),
    );
    grown.set(this.buffer);
    this.buffer = grown;
    this.#memory = grown.buffer;
    this.view = undefined;
  }

  count(count: number): void {
    const buffer = this.reserve(MAX_VARINT_SIZE);
    if (count < 0x80) buffer[this.position++] = count;
    else this.position = putVarint(buffer, this.position, 0, count);
  }

  /** Writes an index, then a value or a length given as two halves. */
  header(index: number, high: number, low: number): true {
    const buffer = this.reserve(MAX_HEADER_SIZE);
    const start = this.position;
    buffer[start] = index;
    // The commonest sizes skip the general loop.
    if ((high | low >>> 7) === 0) {
      buffer[start + 1] = low;
      this.position = start + 2;
    } else if ((high | low >>> 14) === 0) {
      buffer[start + 1] = 0x80 | low >> 8;
      buffer[start + 2] = low;
      this.position = start + 3;
    } else {
      this.position = putVarint(buffer, start + 1, high, low);
    }
    return true;
  }

  /** Leaves it to the caller to say which range a refused value is out of. */
  integer(value: number | bigint): boolean {
    if (typeof value === "number" && value >>> 0 === value) {
      return this.header(UINT, 0, value | 0);
    }
    return loadWord(value) &&
      this.header(UINT, word.getInt32(0), word.getInt32(4));
  }

  string(text: string): boolean {
    const { length } = text;
    if (length > LONGEST_LOOPED) return this.longString(text);
    const buffer = this.reserve(2 + length);
    const start = this.position;
    // V8 has many shapes of string. Once it has met most, it would look this up for each unit, at half the speed or less.
    const { charCodeAt } = String.prototype;
    let i = 0;
    // Most text is ASCII, for which this loop is faster than that of putText.
    while (
      i < length && (buffer[start + 2 + i] = charCodeAt.call(text, i)) < 0x80
    ) {
      i++;
    }
    buffer[start] = STRING;
    buffer[start + 1] = length;
    this.position = start + 2 + i;
    return i === length || this.#byHand(text, i, start);
  }

  /** Writes the units of a text from `from` on, behind the header at `start`. */
  #byHand(text: string, from: number, start: number): boolean {
    const end = putText(
      this.reserve(3 * text.length),
      this.position,
      text,
      from,
    );
    if (end < 0) {
      return this.fail({
        kind: "invalid-string",
        message: `string has a lone surrogate at position ${~end}`,
      });
    }
    this.position = end;
    this.correctLength(start);
    return true;
  }

  /** The same by one call into the runtime. */
  longString(text: string): boolean {
    const { length } = text;
    const start = this.position;
    this.header(STRING, 0, length);
    const size = this.#encodeInto(text);
    // The runtime has put U+FFFD for any lone surrogate.
    if (size !== length && !text.isWellFormed()) {
      return this.#byHand(text, 0, start);
    }
    this.position += size;
    if (size !== length) this.correctLength(start);
    return true;
  }

  /** Writes text with no header, and only if it is ASCII. */
  ascii(text: string): boolean {
    const isAscii = this.#encodeInto(text) === text.length;
    if (isAscii) this.position += text.length;
    return isAscii;
  }

  /** Returns the size. Growing on demand spares huge text a buffer of three times that. */
  #encodeInto(text: string): number {
    if (!utf8Write || text.length >= HUGE_TEXT) {
      return this.#encodeByEncoder(text);
    }
    const room = 3 * text.length;
    return utf8Write.call(this.reserve(room), text, this.position, room) | 0;
  }

  #encodeByEncoder(text: string): number {
    encoder ??= new TextEncoder();
    let size = 0;
    for (let rest = text; rest;) {
      this.reserve(size + rest.length + MAX_HEADER_SIZE);
      const room = new Uint8Array(this.#memory, this.position + size);
      const { read, written } = encoder.encodeInto(rest, room);
      // Deno boxes this number, and a boxed one in `position` slows all later writing.
      size += written >>> 0;
      rest = rest.slice(read);
    }
    return size;
  }

  /** Puts the true length in place of the guess in the header at `start`. */
  correctLength(start: number): void {
    const { buffer } = this;
    const width = sizeFromFirstByte(buffer[start + 1]!);
    const length = this.position - start - 1 - width;
    if (length < 0x80 && width === 1) buffer[start + 1] = length;
    else if (length >= 0x80 && length < 0x4000 && width === 2) {
      buffer[start + 1] = 0x80 | length >> 8;
      buffer[start + 2] = length;
    } else this.#movePayload(start, start + 1 + width, length);
  }

  #movePayload(start: number, payloadStart: number, length: number): void {
    const high = length / TWO_TO_32 | 0;
    const shift = start + 1 + shortestSize(high, length) - payloadStart;
    if (shift !== 0) {
      this.reserve(shift).copyWithin(
        payloadStart + shift,
        payloadStart,
        this.position,
      );
      this.position += shift;
    }
    putVarint(this.buffer, start + 1, high, length);
  }

  /** What has been written, in a buffer of its own. */
  copy(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.position);
  }

  fail(fault: EncodeError): false {
    this.fault = fault;
    return false;
  }
}
