// What generated writers call. A method takes only a value that is plainly valid.
// For any other it throws, and the plain schema writes the value again to find the error.

import { BYTES, STRING, UINT } from "../core/variant.ts";
import { hasLengthWithin } from "../schema/bounds.ts";
import type { Encoding } from "../schema/encoding.ts";
import type { Limit } from "../schema/node.ts";
import { DEEPEST_GENERATED } from "../schema/stack.ts";
import { utf8Write } from "../wire/encode_utf8.ts";
import { TWO_TO_32, word } from "../wire/uint64.ts";
import { putVarint, shortestSize } from "../wire/varint_layout.ts";
import type { DeferredStrings } from "./deferred_strings.ts";

/** Room for a header and a count, or for any element that is no long string. */
const SLACK = 96;

/** Up to this many UTF-16 units, a loop beats every other way. */
const SHORT_TEXT = 24;

/** From this length, a string repays a call of its own on every runtime. */
const HUGE_TEXT = 2048;

/** Before this much is written, too few strings may follow to repay joining them. */
const SMALLEST_JOINED_MESSAGE = 128;

export type Write = (draft: Draft, value: unknown) => void;

export function giveUp(): never {
  throw null;
}

/**
 * A draft keeps its own copy of the plain writer's place, which saves a tenth of the time. As with
 * the Cursor, only `takeOver` and `handOver` pass between the two, and each copies the place both ways.
 */
export class Draft {
  private readonly encoding: Encoding;
  /** Where long strings go, if they are joined. */
  private readonly deferred: DeferredStrings | undefined;
  private buffer: Uint8Array;
  private at = 0;
  /** Past this position, the buffer must grow before an element is written. */
  private lastStart = 0;
  private depth = 0;

  private constructor(
    encoding: Encoding,
    deferred: DeferredStrings | undefined,
  ) {
    this.encoding = encoding;
    this.deferred = deferred;
    this.buffer = encoding.writer.buffer;
  }

  /** Has generated code write the plain writer's next element. It throws if that gives up. */
  static takeOver(
    encoding: Encoding,
    write: Write,
    value: unknown,
    deferred?: DeferredStrings,
  ): true {
    const draft = new Draft(encoding, deferred);
    draft.copyFrom(encoding);
    write(draft, value);
    draft.copyTo(encoding);
    return true;
  }

  /** Has a plain step write a value, and gives up if that fails. */
  handOver<T>(step: (encoding: Encoding, value: T) => unknown, value: T): void {
    this.copyTo(this.encoding);
    if (!step(this.encoding, value)) giveUp();
    this.copyFrom(this.encoding);
  }

  private copyFrom({ writer, depth }: Encoding): void {
    this.buffer = writer.buffer;
    this.lastStart = writer.buffer.length - SLACK;
    this.at = writer.position;
    this.depth = depth;
  }

  private copyTo(encoding: Encoding): void {
    encoding.writer.position = this.at;
    encoding.depth = this.depth;
  }

  /** Makes room for an element, and for `extra` bytes more. */
  private reserve(extra: number): Uint8Array {
    if (this.at + extra > this.lastStart) this.handOver(grow, extra + SLACK);
    return this.buffer;
  }

  /** Starts a vector whose length is guessed to take `guess` bytes. Returns where its count starts. */
  enter(count: number, guess: number): number {
    const buffer = this.reserve(0);
    let start = this.at;
    if (this.depth > 0) {
      buffer[start] = BYTES;
      start += 1 + guess;
    }
    if (
      ++this.depth > this.encoding.maxDepth || this.depth > DEEPEST_GENERATED
    ) giveUp();
    buffer[start] = count;
    this.at = count < 0x80 ? start + 1 : putVarint(buffer, start, 0, count);
    return start;
  }

  leave(start: number, guess: number): void {
    if (--this.depth > 0) this.putLength(start, guess);
  }

  /** Puts the length of what was written from `start` into the `guess` bytes before it. */
  private putLength(start: number, guess: number): void {
    const length = this.at - start;
    if (length < 0x80 && guess === 1) this.buffer[start - 1] = length;
    else if (length >= 0x80 && length < 0x4000 && guess === 2) {
      this.buffer[start - 2] = 0x80 | length >> 8;
      this.buffer[start - 1] = length;
    } else this.move(start, guess);
  }

  private move(start: number, guess: number): void {
    const length = this.at - start;
    if (length >= TWO_TO_32) giveUp();
    const shift = shortestSize(0, length) - guess;
    const buffer = this.reserve(0);
    buffer.copyWithin(start + shift, start, this.at);
    putVarint(buffer, start - guess, 0, length);
    this.deferred?.move(start, shift);
    this.at += shift;
  }

  /** Writes an index and a number below 128. */
  small(index: number, value: number): void {
    const buffer = this.reserve(0);
    const { at } = this;
    buffer[at] = index;
    buffer[at + 1] = value;
    this.at = at + 2;
  }

  private halves(high: number, low: number): void {
    const buffer = this.reserve(0);
    const { at } = this;
    buffer[at] = UINT;
    if ((high | low >>> 7) === 0) {
      buffer[at + 1] = low;
      this.at = at + 2;
    } else if ((high | low >>> 14) === 0) {
      buffer[at + 1] = 0x80 | low >> 8;
      buffer[at + 2] = low;
      this.at = at + 3;
    } else this.at = putVarint(buffer, at + 1, high, low);
  }

  within(value: Limit, low: Limit, high: Limit): void {
    if (!(value >= low && value <= high)) giveUp();
  }

  lengthWithin(text: string, low: number, high: number): void {
    if (!hasLengthWithin(text, low, high)) giveUp();
  }

  bool(value: unknown): void {
    this.small(UINT, value === true ? 1 : value === false ? 0 : giveUp());
  }

  uint(value: number): void {
    if (typeof value === "number" && value >>> 0 === value) {
      return this.halves(0, value | 0);
    }
    if (!Number.isSafeInteger(value) || value < 0) giveUp();
    this.halves(value / TWO_TO_32 | 0, value | 0);
  }

  int(value: number): void {
    if (!Number.isSafeInteger(value)) giveUp();
    const sign = value < 0 ? 1 : 0;
    const magnitude = sign ? -1 - value : value;
    this.halves(magnitude / 0x8000_0000 | 0, magnitude << 1 | sign);
  }

  u64(value: bigint): void {
    if (typeof value !== "bigint" || BigInt.asUintN(64, value) !== value) {
      giveUp();
    }
    word.setBigUint64(0, value);
    this.halves(word.getInt32(0), word.getInt32(4));
  }

  /** Takes no NaN, whose bits differ between engines. */
  float(value: number): void {
    word.setFloat64(0, value, true);
    this.halves(word.getInt32(0), word.getInt32(4));
  }

  string(text: string): void {
    if (typeof text !== "string") giveUp();
    const { length } = text;
    if (length > SHORT_TEXT && this.longString(text)) return;
    const buffer = this.reserve(length);
    const start = this.at;
    // Looked up once, as in `Writer.string`.
    const { charCodeAt } = String.prototype;
    let at = start + 2;
    for (let i = 0; i < length; i++) {
      const code = buffer[at++] = charCodeAt.call(text, i);
      if (code >= 0x80) return this.handOver(writeString, text);
    }
    buffer[start] = STRING;
    buffer[start + 1] = length;
    this.at = at;
  }

  /** False if the loop is the best way after all. */
  private longString(text: string): boolean {
    const { length } = text;
    const guess = length < 0x80 ? 1 : 2;
    if (length >= HUGE_TEXT) this.handOver(writeString, text);
    else if (
      this.deferred && this.at + length > SMALLEST_JOINED_MESSAGE &&
      this.deferred.hasRoom(length, this.buffer)
    ) {
      this.reserve(length)[this.at] = STRING;
      const start = this.at + 1 + guess;
      this.at = start + length;
      this.putLength(start, guess);
      this.deferred.add(start, text);
    } else if (utf8Write) {
      const buffer = this.reserve(3 * length);
      const start = this.at + 1 + guess;
      const size = utf8Write.call(buffer, text, start, 3 * length);
      // A lone surrogate is written as U+FFFD.
      if (size !== length && !text.isWellFormed()) giveUp();
      buffer[this.at] = STRING;
      this.at = start + size;
      this.putLength(start, guess);
    } else if (guess === 1) return false;
    else this.handOver(writeString, text);
    return true;
  }
}

const grow = ({ writer }: Encoding, size: number): unknown =>
  writer.reserve(size);

const writeString = ({ writer }: Encoding, text: string): boolean =>
  writer.string(text);
