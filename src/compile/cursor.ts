// What generated readers call. A method takes only what is plainly valid. At
// anything else it gives up, and the plain schema reads the same bytes again,
// so that each rule and each error exists once.

import { DEFAULT_MAX_DEPTH, DEFAULTS } from "../core/options.ts";
import { BYTES, STRING, UINT } from "../core/variant.ts";
import { hasLengthWithin } from "../schema/bounds.ts";
import { Decoding, FAILED } from "../schema/decoding.ts";
import type { HookLog } from "../schema/hook_log.ts";
import type { Limit, Steps } from "../schema/node.ts";
import { DEEPEST_GENERATED } from "../schema/stack.ts";
import { decodeUtf8 } from "../wire/decode_utf8.ts";
import { Reader } from "../wire/reader.ts";
import { TextWindow } from "../wire/text_window.ts";
import { sizeFromFirstByte } from "../wire/varint_layout.ts";
import { decodeTinyText, LARGEST_TINY_MESSAGE } from "./tiny_text.ts";
import { loadVarint, safeValue } from "./wide_varints.ts";

/** The `end` after giving up. No element fits before it, so all later reads fail at once, without the cost of an exception. */
const GAVE_UP = -1;

/** The plain reader of a whole message, under the default options. */
export function decodingOf(
  bytes: Uint8Array,
  hooks: HookLog | undefined,
): Decoding {
  const decoding = new Decoding(new Reader(bytes, DEFAULTS), hooks);
  decoding.staysPlain = true;
  return decoding;
}

export type Read = (cursor: Cursor) => unknown;

/**
 * A cursor keeps its own copy of the plain reader's place, which is much faster. Only
 * `takeOver` and `handOver` pass between the two. Each copies the place across, runs the
 * other side, and copies the place back, so whichever side runs has the true one.
 */
export class Cursor {
  readonly source: Uint8Array;
  /** None for a tiny message, whose strings `decodeTinyText` reads. */
  readonly window: TextWindow | undefined;
  at = 0;
  /** Where the vector that is being read ends. */
  end = 0;
  depth = 0;
  maxDepth: number = DEFAULT_MAX_DEPTH;
  /** The elements read so far, and how many there may be. */
  elements = 0;
  maxElements: number = DEFAULTS.maxElements;
  /** What the plain reader has yet to add to its weight. */
  private weight = 0;
  private decoding: Decoding | undefined;
  private readonly hooks: HookLog | undefined;

  /** Without a plain reader, it starts on a whole message under the default options. */
  constructor(
    source: Uint8Array,
    decoding: Decoding | undefined,
    hooks: HookLog | undefined,
  ) {
    this.source = source;
    this.end = source.length;
    this.window = source.length > LARGEST_TINY_MESSAGE
      ? decoding?.reader.window ?? new TextWindow(source, source.length)
      : undefined;
    this.decoding = decoding;
    this.hooks = hooks;
  }

  /** Has generated code read the plain reader's next element. Gives `FAILED`, and no fault, if it gives up. */
  static takeOver(decoding: Decoding, read: Read): unknown {
    const cursor = new Cursor(decoding.reader.source, decoding, undefined);
    cursor.copyFrom(decoding);
    const value = read(cursor);
    if (cursor.hasGivenUp()) return FAILED;
    cursor.copyTo(decoding);
    return value;
  }

  /** Has a plain step read at the cursor, and gives up if that fails. */
  handOver(step: Steps["read"]): unknown {
    if (this.hasGivenUp()) return 0;
    const decoding = this.decoding ??= decodingOf(this.source, this.hooks);
    this.copyTo(decoding);
    const value = step(decoding);
    if (value === FAILED) return this.giveUp();
    this.copyFrom(decoding);
    return value;
  }

  private copyFrom(decoding: Decoding): void {
    const { reader } = decoding;
    this.at = reader.position;
    this.end = reader.end;
    this.depth = decoding.depth;
    this.maxDepth = Math.min(decoding.settings.maxDepth, DEEPEST_GENERATED);
    this.elements = decoding.elements;
    // The plain schema judges a message that comes near either limit.
    this.maxElements = Math.min(
      decoding.settings.maxElements,
      decoding.settings.maxWeight - decoding.weight,
      2 ** 30 - 1,
    ) | 0;
  }

  private copyTo(decoding: Decoding): void {
    decoding.reader.position = this.at;
    decoding.reader.end = this.end;
    decoding.depth = this.depth;
    decoding.elements = this.elements;
    decoding.weight += this.weight;
    this.weight = 0;
  }

  hasGivenUp(): boolean {
    return this.end === GAVE_UP;
  }

  giveUp(): 0 {
    this.end = GAVE_UP;
    return 0;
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
      isOutermost && this.decoding?.isPrefix && this.end !== GAVE_UP
    ) this.end = outerEnd;
    else this.giveUp();
  }

  /** Counts the fields that a vector lacks. */
  weigh(missing: number): void {
    this.weight += missing;
    if ((this.maxElements -= missing) < this.elements) this.giveUp();
  }

  /** Only the plain schema keeps or refuses what a newer one added. */
  skipNewer(count: number): void {
    if (this.decoding?.settings.extras === "skip") this.skip(count);
    else this.giveUp();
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
    const value = Number(loadVarint(this.source, at, this.at).getBigUint64(0));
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

  string(): string | 0 {
    const length = this.header(STRING);
    const start = this.at;
    if (length > this.end - start) return this.giveUp();
    this.at = start + length;
    const text = this.window === undefined
      ? decodeTinyText!(this.source, start, length) ??
        decodeUtf8(this.source, start, this.at)
      : this.window.decode(start, this.at);
    return text ?? this.giveUp();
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

  bool(): boolean | 0 {
    const { source, at } = this;
    if (at + 2 > this.end || source[at] !== UINT || source[at + 1]! > 1) {
      return this.giveUp();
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
    return start && loadVarint(this.source, start, this.at).getFloat64(0, true);
  }

  u64(): bigint | 0 {
    const start = this.wideInteger();
    return start === 0
      ? 0
      : loadVarint(this.source, start, this.at).getBigUint64(0);
  }

  name(names: readonly string[]): string | 0 {
    const position = this.header(UINT);
    return position < names.length ? names[position]! : this.giveUp();
  }
}
