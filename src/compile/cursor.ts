// What generated readers call. A method takes only what is plainly valid. At
// anything else it gives up, and the plain schema reads the same bytes again,
// so that each rule and each error exists once.

import { DEFAULTS } from "../core/options.ts";
import { BYTES, STRING, UINT } from "../core/variant.ts";
import { hasLengthWithin, type Limit } from "../schema/bounds.ts";
import { missingField } from "../schema/field_reader.ts";
import type { HookRunner } from "../schema/hooks.ts";
import { Decoding, FAILED } from "../schema/decoding.ts";
import type { Node } from "../schema/node.ts";
import { DEFAULT_MAX_DEPTH } from "../schema/stack.ts";
import { Reader } from "../wire/reader.ts";
import { safeValue, sizeFromFirstByte } from "../wire/varint_layout.ts";
import { bigintAt, floatAt } from "./numbers.ts";
import { LARGEST_SPELLED_MESSAGE, spell } from "./spelling.ts";
import { decodeUtf8 } from "../wire/decode_utf8.ts";
import { TextWindow } from "../wire/text_window.ts";

/** The `end` after giving up. No element fits before it, so all later reads fail at once, without the cost of an exception. */
const GAVE_UP = -1;

/** Deeper values are left to the plain schema, which knows how to run out of stack. */
export const DEEPEST = 256;

/** The plain reader of a whole message, under the default options. */
export function decodingOf(
  bytes: Uint8Array,
  hooks: HookRunner | undefined,
): Decoding {
  const decoding = new Decoding(new Reader(bytes, DEFAULTS), DEFAULT_MAX_DEPTH);
  decoding.staysPlain = true;
  decoding.replay = hooks;
  return decoding;
}

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

export class Cursor {
  source: Uint8Array = NO_BYTES;
  /** None for a tiny message, whose strings are spelled. */
  window: TextWindow | undefined;
  at = 0;
  /** Where the vector that is being read ends. */
  end = 0;
  depth = 0;
  maxDepth = 0;
  /** The elements read so far, and how many there may be. */
  elements = 0;
  maxElements = 0;
  isPrefix = false;
  decoding: Decoding | undefined;
  hooks: HookRunner | undefined;

  /** Starts on a whole message, under the default options. */
  start(bytes: Uint8Array, hooks: HookRunner | undefined): void {
    this.at = this.depth = this.elements = 0;
    this.end = bytes.length;
    this.maxDepth = DEFAULT_MAX_DEPTH;
    this.maxElements = DEFAULTS.maxElements;
    this.isPrefix = false;
    this.hooks = hooks;
    this.source = bytes;
    this.window = bytes.length > LARGEST_SPELLED_MESSAGE
      ? new TextWindow(bytes, bytes.length)
      : undefined;
  }

  close(): void {
    this.source = NO_BYTES;
    this.window = this.decoding = this.hooks = undefined;
  }

  hasGivenUp(): boolean {
    return this.end === GAVE_UP;
  }

  /** Takes over from the plain reader. */
  load(decoding: Decoding): void {
    const { reader } = decoding;
    this.decoding = decoding;
    this.source = reader.source;
    this.window = reader.source.length > LARGEST_SPELLED_MESSAGE
      ? reader.window
      : undefined;
    this.at = reader.position;
    this.end = reader.end;
    this.depth = decoding.depth;
    this.isPrefix = decoding.isPrefix;
    this.maxDepth = Math.min(decoding.maxDepth, DEEPEST);
    this.elements = decoding.elements;
    // The plain schema judges a message that comes near either limit.
    this.maxElements = Math.min(
      reader.settings.maxElements,
      decoding.maxWeight - decoding.weight,
      2 ** 30 - 1,
    ) | 0;
  }

  /** Hands back to the plain reader. False if it gave up. */
  store(): boolean {
    if (this.end === GAVE_UP) return false;
    const decoding = this.decoding ??= decodingOf(this.source, this.hooks);
    decoding.reader.position = this.at;
    decoding.reader.end = this.end;
    decoding.depth = this.depth;
    decoding.elements = this.elements;
    return true;
  }

  giveUp(): 0 {
    this.end = GAVE_UP;
    return 0;
  }

  /** Has a plain step read the next element. */
  delegate(node: Node): unknown {
    return this.store() && this.resume(node.read(this.decoding!));
  }

  /** The value of a field that its record lacks. */
  missingField(node: Node): unknown {
    return this.store() && this.resume(missingField(this.decoding!, node));
  }

  /** The value of an absent element that has a fallback. */
  fallback(node: Node): unknown {
    return this.store() && this.resume(node.readMissing!(this.decoding!));
  }

  private resume(value: unknown): unknown {
    if (value === FAILED) return this.giveUp();
    this.load(this.decoding!);
    return value;
  }

  /** Enters a vector, and returns its count or -1. */
  enter(): number {
    if (this.depth++ > 0) {
      const length = this.header(BYTES);
      if (length > this.end - this.at) return this.giveUp() - 1;
      this.end = this.at + length;
    }
    const count = this.number(this.at);
    // Each element takes two bytes or more.
    if (
      count * 2 > this.end - this.at ||
      count > this.maxElements - this.elements || this.depth > this.maxDepth
    ) {
      return this.giveUp() - 1;
    }
    this.elements += count;
    return count;
  }

  /** Leaves a vector. `outerEnd` was `end` before `enter`. */
  leave(outerEnd: number): void {
    const isOutermost = --this.depth === 0;
    if (
      this.at === this.end ||
      isOutermost && this.isPrefix && this.end !== GAVE_UP
    ) this.end = outerEnd;
    else this.giveUp();
  }

  /** Only the plain schema keeps what a newer one added. */
  skipNewer(count: number): void {
    if (this.decoding?.keepsUnknown) this.giveUp();
    else this.skip(count);
  }

  skip(count: number): undefined {
    for (; count > 0 && this.at < this.end; count--) {
      const index = this.source[this.at];
      if (index === STRING) this.string();
      else if (index === UINT) this.wideInteger();
      else if ((this.at = this.header(BYTES) + this.at) > this.end) {
        this.giveUp();
      }
    }
    if (count > 0) this.giveUp();
  }

  /** Steps over the mark for absent or null, if it comes next. */
  isMarked(index: number): boolean {
    const { source, at } = this;
    if (at + 2 > this.end || source[at] !== index || source[at + 1] !== 0) {
      return false;
    }
    this.at = at + 2;
    return true;
  }

  /** Reads an index, which must be this one, and the safe integer after it. */
  header(index: number): number {
    const { source, at } = this;
    if (at + 2 > this.end || source[at] !== index) return this.giveUp();
    const first = source[at + 1]!;
    if (first >= 0x80) return this.number(at + 1);
    this.at = at + 2;
    return first;
  }

  private number(at: number): number {
    const { source } = this;
    if (at >= this.end) return this.giveUp();
    const first = source[at]!;
    if (first < 0x80) {
      this.at = at + 1;
      return first;
    }
    const next = at + sizeFromFirstByte(first);
    if (next > this.end) return this.giveUp();
    this.at = next;
    if (first < 0xc0) return (first & 0x3f) << 8 | source[at + 1]!;
    return first < 0xfe ? safeValue(source, at, next) : this.widestNumber(at);
  }

  private widestNumber(at: number): number {
    const value = Number(bigintAt(this.source, at, this.at));
    return value <= Number.MAX_SAFE_INTEGER ? value : this.giveUp();
  }

  /** Steps over an integer of any size, and returns where its varint starts or 0. */
  private wideInteger(): number {
    const { source, at } = this;
    if (at + 2 > this.end || source[at] !== UINT) return this.giveUp();
    const next = at + 1 + sizeFromFirstByte(source[at + 1]!);
    if (next > this.end) return this.giveUp();
    this.at = next;
    return at + 1;
  }

  string(): string {
    const length = this.header(STRING);
    const start = this.at;
    if (length > this.end - start) return this.giveUp() as never;
    this.at = start + length;
    const text = this.window === undefined
      ? spell!(this.source, start, length) ??
        decodeUtf8(this.source, start, this.at)
      : this.window.decode(start, this.at);
    return text ?? this.giveUp() as never;
  }

  within(value: Limit, low: Limit, high: Limit): Limit {
    return value >= low && value <= high ? value : this.giveUp();
  }

  lengthWithin(text: string, low: number, high: number): string | 0 {
    return this.end !== GAVE_UP && hasLengthWithin(text, low, high)
      ? text
      : this.giveUp();
  }

  /** Looks at the count of the vector that comes next, and stays before it. */
  hasCountWithin(low: number, high: number): boolean {
    const { at } = this;
    if (this.depth > 0) this.header(BYTES);
    const count = this.number(this.at);
    this.at = at;
    return count >= low && count <= high;
  }

  bool(): boolean {
    const { source, at } = this;
    if (at + 2 > this.end || source[at] !== UINT || source[at + 1]! > 1) {
      return this.giveUp() as never;
    }
    this.at = at + 2;
    return source[at + 1] === 1;
  }

  int(): number {
    const zigzag = this.header(UINT);
    if (zigzag < 0x8000_0000) return zigzag >> 1 ^ -(zigzag & 1);
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
  }

  float(): number {
    const start = this.wideInteger();
    return start && floatAt(this.source, start, this.at);
  }

  u64(): bigint | 0 {
    const start = this.wideInteger();
    return start === 0 ? 0 : bigintAt(this.source, start, this.at);
  }

  name(names: readonly string[], unknown: string | undefined): string | 0 {
    const position = this.header(UINT);
    return position < names.length
      ? names[position]!
      : unknown ?? this.giveUp();
  }
}
