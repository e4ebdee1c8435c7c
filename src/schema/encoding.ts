import { describeThrown, mustBe } from "../core/errors.ts";
import { BYTES } from "../core/variant.ts";
import type { Writer } from "../wire/writer.ts";
import type { Codec } from "./codec.ts";
import { isStackOverflow } from "./depth.ts";
import {
  type Fault,
  reportAt,
  type SchemaEncodeError,
  type Trail,
} from "./errors.ts";

/** The state of one `encode` call, around the Writer that does the writing. */
export class Encoding {
  readonly writer: Writer;
  readonly maxDepth: number;
  depth = 0;
  /** A fault of this layer. Without one, the writer has the fault. */
  fault: Fault<SchemaEncodeError> | undefined;
  trail: Trail | undefined;

  constructor(writer: Writer, maxDepth: number) {
    this.writer = writer;
    this.maxDepth = maxDepth;
  }

  /** Starts a vector, and returns where its element starts or -1. */
  enter(count: number): number {
    const { writer } = this;
    const start = writer.position;
    if (this.depth > 0) writer.header(BYTES, 0, 0);
    if (++this.depth > this.maxDepth) {
      this.#tooDeep(this.maxDepth);
      return -1;
    }
    writer.count(count);
    return start;
  }

  leave(start: number): true {
    if (--this.depth > 0) this.writer.correctLength(start, start + 2);
    return true;
  }

  /** Writes `parent[key]`, where a getter may throw. */
  member(codec: Codec, parent: object, key: string | number): boolean {
    try {
      return codec.write(this, parent[key as never]);
    } catch (thrown) {
      return this.threw(thrown);
    }
  }

  threw(thrown: unknown): false {
    return isStackOverflow(thrown, this.depth)
      ? this.#tooDeep(this.depth - 1)
      : this.fail({ kind: "invalid-input", message: describeThrown(thrown) });
  }

  #tooDeep(max: number): false {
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
      message: mustBe("value", expected, value),
    });
  }

  invalid(message: string): false {
    return this.fail({ kind: "invalid-value", message });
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
