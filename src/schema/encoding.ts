import { describe, describeThrown, mustBe } from "../core/errors.ts";
import { BYTES } from "../core/variant.ts";
import type { Writer } from "../wire/writer.ts";
import type { Keyed } from "./define_own.ts";
import {
  type Fault,
  type Place,
  reportAt,
  type SchemaEncodeError,
  type Trail,
} from "./errors.ts";
import type { Keeper, Kept } from "./kept.ts";
import type { Layout } from "./layout.ts";
import { isStackFull, isStackOverflow } from "./stack.ts";

export interface WriteSteps {
  readonly layout: () => Layout;
  readonly write: (encoding: Encoding, value: unknown) => boolean;
}

/** What a form says where nothing better is known. */
export const NOT_VALID = "Is not valid";

/** Why a check refuses a value, and which part of it. */
export interface Objection {
  reason: string;
  path: readonly (string | number)[];
}

/** What the steps may ask of `validate` while it lists every fault. */
export interface Survey {
  /** The part that is being written, as a form names it. */
  place: Place | undefined;
  readonly issues: readonly object[];
  /** Lists an issue at that place or below it. False once the list is full. */
  note(objection: Objection): boolean;
}

/** The state of one `encode` call, around the Writer that does the writing. */
export class Encoding {
  declare readonly writer: Writer;
  declare readonly maxDepth: number;
  depth = 0;
  /** A fault of this layer. Without one, the writer has the fault. */
  fault: Fault<SchemaEncodeError> | undefined;
  trail: Trail | undefined;
  /** True while generated code runs, and for good once it gave up. No other may start then. */
  staysPlain = false;
  /** True if the JSON form of a compiled schema is being made. */
  declare isCompiled?: boolean;
  /** False if what values have kept is left out. */
  declare writesKept: boolean;
  /** How many values were met that have kept something. */
  keepers = 0;
  /** How often elements were written whose meaning the schema does not know. */
  opaqueRuns = 0;
  /** The innermost case of a union that is being written. */
  caseName: string | undefined;
  /** Set by `validate`, whose checks see the decoded value instead. */
  declare isValidating?: true;
  /** Set while `validate` lists every fault. */
  declare survey?: Survey;

  constructor(writer: Writer, maxDepth: number, writesKept = true) {
    this.writesKept = writesKept;
    this.writer = writer;
    this.maxDepth = maxDepth;
  }

  /** Writes a whole message. */
  message(node: WriteSteps, value: unknown): boolean {
    try {
      return node.layout().form === "vector"
        ? node.write(this, value)
        : this.enter(1) >= 0 && (node.write(this, value) || this.within(0));
    } catch (thrown) {
      return this.threw(thrown);
    }
  }

  /** Starts a vector, and returns where its element starts or -1. `leave` corrects its size. */
  enter(count: number, likelySize = 0): number {
    const { writer } = this;
    const start = writer.position;
    if (this.depth > 0) writer.header(BYTES, 0, likelySize);
    if (++this.depth > this.maxDepth) {
      this.tooDeep(this.maxDepth);
      return -1;
    }
    writer.count(count);
    return start;
  }

  leave(start: number): true {
    if (--this.depth > 0) this.writer.correctLength(start);
    return true;
  }

  /** What a value has kept under this key, if that is to be written. */
  keptIn(value: object, key: symbol): Kept | undefined {
    const kept = (value as Keeper)[key];
    if (kept === undefined) return;
    this.keepers++;
    // Cases that share a record may each have been extended in their own way.
    const isInPlace = kept[2] === undefined || kept[2] === this.caseName;
    return isInPlace && this.writesKept ? kept : undefined;
  }

  writeKept([, elements]: Kept): void {
    const { writer } = this;
    writer.reserve(elements.length).set(elements, writer.position);
    writer.position += elements.length;
    this.opaqueRuns++;
  }

  /** Writes `parent[key]`, where a getter may throw. A field is missing if it is undefined. */
  member(
    node: Pick<WriteSteps, "write">,
    parent: object,
    key: string | number,
    isField = false,
  ): boolean {
    try {
      const value: unknown = (parent as Keyed)[key];
      return node.write(this, value) || isField && this.refused(value);
    } catch (thrown) {
      return this.threw(thrown);
    }
  }

  /** Names the real fault of a field whose value was refused. */
  refused(value: unknown): false {
    return value === undefined &&
      this.fail({
        kind: "missing-field",
        message: this.survey ? "Required" : "the field is required",
      });
  }

  threw(thrown: unknown): false {
    return isStackOverflow(thrown, this.depth) && isStackFull()
      ? this.tooDeep(this.depth - 1)
      : this.fail({
        kind: "invalid-input",
        message: describeThrown(thrown),
        cause: thrown,
      });
  }

  tooDeep(max: number): false {
    return this.fail({
      kind: "limit-exceeded",
      limit: "maxDepth",
      max,
      message: `value is cyclic or nests deeper than ${max}; see maxDepth`,
    });
  }

  mismatch(expected: string, value: unknown): false {
    return this.fail({
      kind: "type-mismatch",
      message: this.survey
        ? `Must be ${expected}`
        : mustBe("value", expected, value),
    });
  }

  outOfRange(value: unknown, range: string): false {
    return this.fail({
      kind: "out-of-range",
      message: `${
        this.survey ? "Must be" : `${describe(value)} is not`
      } an integer from ${range}`,
    });
  }

  doesNotFit(value: string, type: string): false {
    return this.fail({
      kind: "out-of-range",
      message: this.survey
        ? `Must fit ${type}`
        : `${value} does not fit ${type}`,
    });
  }

  /** `advice` is what a form says in place of the message. */
  invalid(message: string, advice: string = message): false {
    return this.fail({
      kind: "invalid-value",
      message: this.survey ? advice : message,
    });
  }

  fail(fault: Fault<SchemaEncodeError>): false {
    this.fault = fault;
    return false;
  }

  /** Notes that the fault lies in this element, reached by these steps. */
  within(element: number, ...steps: (string | number)[]): false {
    this.trail = { element, steps, inner: this.trail };
    return false;
  }

  failure(): { ok: false; error: SchemaEncodeError } {
    const fault = this.fault ?? this.writer.fault!;
    return reportAt("encode", fault, this.trail);
  }
}
