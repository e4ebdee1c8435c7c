import { copyOfRange } from "../core/bytes.ts";
import { type DecodeError, describeThrown } from "../core/errors.ts";
import { resolveOptions, type Settings } from "../core/options.ts";
import { BYTES, UINT } from "../core/variant.ts";
import type { Details, Reader } from "../wire/reader.ts";
import { skipElement } from "../wire/skip_element.ts";
import {
  type Fault,
  reportAt,
  type SchemaDecodeError,
  type Trail,
} from "./errors.ts";
import type { HookLog } from "./hook_log.ts";
import type { Keeper } from "./kept.ts";
import type { Layout } from "./layout.ts";
import { isStackOverflow } from "./stack.ts";

/** What a read step returns after a fault. Any other value may be real. */
export const FAILED: unique symbol = /* @__PURE__ */ Symbol.for(
  "variantvector.failed",
);
export type Failed = typeof FAILED;

/** For reading back what `encode` wrote, whose kept elements may hold bad UTF-8. */
export const OWN_BYTES = /* @__PURE__ */ resolveOptions({
  copy: false,
  invalidUtf8: "replace",
  maxElements: Infinity,
  keepUnknown: false,
}) as Settings;

export interface ReadSteps {
  /** A function, because a lazy schema knows it only later. */
  readonly layout: () => Layout;
  /** Gives the value, or `FAILED`. */
  readonly read: (decoding: Decoding) => unknown;
  /** Gives the value when its vector ends early. Without it, that is a fault. */
  readonly readMissing?: ((decoding: Decoding) => unknown) | undefined;
}

/** A vector whose elements stand in the vector around it, with no header. */
export interface Headless {
  /** That of the vector around it. */
  readonly depth: number;
  readonly count: number;
  /** The bytes to step over before the elements: those of the integer that a `counted` starts with. */
  readonly prefixSize: number;
  /** The count of each vector directly inside it, if those have no header either, or else -1. */
  readonly itemCount: number;
  /** True for an `inline`, which needs each of its fields, and leaves further elements to the vector around it. */
  readonly isInline: boolean;
}

/** Kept elements are copied, which takes as much memory as this many further elements. */
const KEPT_WEIGHT = 3;

const ELEMENT_NAMES = ["an integer", "a string", "bytes"];

/** The state of one `decode` call, around the Reader that does the reading. */
export class Decoding {
  declare readonly reader: Reader;
  /** Its limits may be Infinity, so engines would box a copy of each. */
  declare readonly settings: Settings;
  depth = 0;
  /** How much of `maxElements` is spent. */
  elements = 0;
  /** What costly values count for beyond their elements. */
  weight = 0;
  /** The innermost case of a union that is being read. */
  caseName: string | undefined;
  /** True if more may follow the message. */
  isPrefix = false;
  /** How many values have kept something. */
  keepers = 0;
  /** The innermost vector that has no header. */
  headless: Headless | undefined;
  /** How many elements the last spread left over, until its record takes them. */
  unread = 0;
  trail: Trail | undefined;
  /** True while generated code runs, and for good once it gave up. No other may start then. */
  declare staysPlain: boolean;
  /** Set while a fast reading may still give up, and for the plain schema's second reading. */
  declare replay: HookLog | undefined;

  constructor(reader: Reader, replay?: HookLog) {
    this.reader = reader;
    this.settings = reader.settings;
    this.replay = replay;
    this.staysPlain = replay !== undefined;
  }

  /** Reads a whole message. */
  message(node: ReadSteps): unknown {
    if (node.layout().form === "vector") return node.read(this);
    const { position: start, end } = this.reader;
    const count = this.enter();
    if (count < 0) return FAILED;
    if (count > 1) return this.wrongCount(start, count, 1);
    const value = count === 1 ? node.read(this) : this.missing(node);
    return value === FAILED ? this.within(0) : this.leave(end, value);
  }

  /** Reads an index, which must be this one. */
  index(expected: number): boolean {
    const start = this.reader.position;
    const index = this.reader.index();
    if (index === expected) return true;
    if (index >= 0) {
      const problem = `is ${ELEMENT_NAMES[index]}, expected ${
        ELEMENT_NAMES[expected]
      }`;
      this.fail(start, "element", problem, { kind: "type-mismatch" });
    }
    return false;
  }

  /**
   * Reads an integer element into the reader's `high` and `low`. Returns where
   * its value starts, or -1.
   */
  integer(): number {
    if (!this.index(UINT)) return -1;
    const start = this.reader.position;
    return this.reader.varint("integer") ? start : -1;
  }

  /** Steps over a bytes element, and returns its payload's start or -1. */
  payload(): number {
    return this.index(BYTES) ? this.reader.payload(BYTES) : -1;
  }

  /** Reads a count, which is spent from `maxElements`. */
  count(): number {
    const count = this.reader.count(this.elements);
    this.elements += count;
    return this.weight === 0 || count < 0 || this.weigh(0) ? count : -1;
  }

  /** Counts a value that takes more memory than its elements tell. */
  weigh(weight: number): boolean {
    const { maxWeight } = this.settings;
    if ((this.weight += weight) + this.elements <= maxWeight) return true;
    this.tooMany(this.reader.position, maxWeight);
    return false;
  }

  /** Limits the reader to a bytes element's payload. `leave` undoes it. */
  enterPayload(): boolean {
    const { reader } = this;
    const start = this.payload();
    if (start < 0) return false;
    reader.end = reader.position;
    reader.position = start;
    return true;
  }

  /** Enters a vector, and returns its count or -1. */
  enter(): number {
    const start = this.reader.position;
    const headlessCount = this.#headlessCount();
    if (this.depth === this.headless?.depth) {
      this.reader.position += this.headless.prefixSize;
    } else if (headlessCount < 0 && this.depth > 0 && !this.enterPayload()) {
      return -1;
    }
    if (++this.depth <= this.settings.maxDepth) {
      return headlessCount < 0 ? this.count() : headlessCount;
    }
    this.tooDeep(start, this.settings.maxDepth);
    return -1;
  }

  /** The count of a vector at this depth, or -1 if it has a header that says it. */
  #headlessCount(): number {
    const { headless, depth } = this;
    if (headless === undefined || depth > headless.depth + 1) return -1;
    return depth === headless.depth ? headless.count : headless.itemCount;
  }

  /** Leaves a vector. `outerEnd` was the reader's end before `enter`. */
  leave<T>(outerEnd: number, value: T): T | Failed {
    const { reader } = this;
    const mustEnd = --this.depth > 0 || !this.isPrefix;
    if (
      reader.position !== reader.end && mustEnd && this.#headlessCount() < 0 &&
      !reader.atEnd()
    ) return FAILED;
    reader.end = outerEnd;
    return value;
  }

  takeUnread(): number {
    const { unread } = this;
    this.unread = 0;
    return unread;
  }

  /** True while the fields of an `inline` are read. */
  isInInline(): boolean {
    const { headless } = this;
    return headless !== undefined && headless.isInline &&
      this.depth === headless.depth + 1;
  }

  /** The value of an element that its vector lacks. */
  missing(node: ReadSteps): unknown {
    return node.readMissing && !this.isInInline()
      ? node.readMissing(this)
      : this.fail(
        this.reader.position,
        "vector ends",
        "without this value",
        { kind: "missing-field" },
      );
  }

  /** Steps over the elements that a newer schema added. Those after an `inline` are not its own. */
  skip(from: number, count: number): boolean {
    if (this.isInInline()) {
      this.unread = count - from;
      return true;
    }
    for (let i = from; i < count; i++) {
      if (this.settings.extras === "refuse") {
        this.invalid(
          this.reader.position,
          "element",
          "is extra, which the option exact forbids",
        );
      } else if (skipElement(this.reader) >= 0) continue;
      this.within(i);
      return false;
    }
    return true;
  }

  /** The same, but `holder` keeps them under `key` if it should. */
  readNewer(holder: object, key: symbol, from: number, count: number): boolean {
    const start = this.reader.position;
    return this.skip(from, count) &&
      (this.isInInline() || this.keep(holder, key, count - from, start));
  }

  /** Has `holder` keep the `count` elements that were just read from `start`, if it should. */
  keep(holder: object, key: symbol, count: number, start: number): boolean {
    if (this.settings.extras !== "keep") return true;
    if (!this.weigh(KEPT_WEIGHT)) return false;
    const { source, position } = this.reader;
    const elements = copyOfRange(source, start, position);
    (holder as Keeper)[key] = [count, elements, this.caseName];
    this.keepers++;
    return true;
  }

  /** Refuses a vector whose shape fixes its count. */
  wrongCount(start: number, count: number, expected: number): Failed {
    return this.fail(
      start,
      "vector",
      `has count ${count}, expected ${expected}`,
      {
        kind: count < expected ? "missing-field" : "invalid-value",
      },
    );
  }

  tooMany(start: number, max: number): Failed {
    this.reader.tooMany(start, "value", max);
    return FAILED;
  }

  tooDeep(start: number, max: number): Failed {
    return this.fail(
      start,
      "vector",
      `nests deeper than ${max}; see maxDepth`,
      {
        kind: "limit-exceeded",
        limit: "maxDepth",
        max,
      },
    );
  }

  invalid(start: number, subject: string, problem: string): Failed {
    return this.fail(start, subject, problem, { kind: "invalid-value" });
  }

  fail(
    start: number,
    subject: string,
    problem: string,
    details: Details<Fault<SchemaDecodeError>>,
  ): Failed {
    // The reader keeps the fault, whatever its kind, so there is only ever one.
    this.reader.fail(start, subject, problem, details as Details<DecodeError>);
    return FAILED;
  }

  /** Notes that the fault lies in this element, reached by these steps. */
  within(element: number, ...steps: (string | number)[]): Failed {
    this.trail = { element, steps, inner: this.trail };
    return FAILED;
  }

  /** Keeps what was thrown while reading as the fault. */
  threw(thrown: unknown): Failed {
    if (isStackOverflow(thrown, this.depth)) {
      return this.tooDeep(this.reader.position, this.depth - 1);
    }
    this.reader.fault = {
      kind: "invalid-input",
      offset: 0,
      message: describeThrown(thrown),
    };
    return FAILED;
  }

  failure(): { ok: false; error: SchemaDecodeError } {
    return reportAt("decode", this.reader.fault!, this.trail);
  }
}

/** The count of the vector that comes next, or -1. The reader stays before it. */
export function peekCount(decoding: Decoding): number {
  const { reader, depth, elements } = decoding;
  const { position, end } = reader;
  const count = decoding.enter();
  reader.position = position;
  reader.end = end;
  decoding.depth = depth;
  decoding.elements = elements;
  return count;
}
