import { copyRange, isUint8Array } from "./bytes.ts";
import {
  describeThrown,
  type EncodeError,
  mustBe,
  refuseArgument,
  report,
} from "./errors.ts";
import type { Result } from "./result.ts";
import type { VectorInput } from "./variant.ts";
import { writeLargeBigints, writeSmallNumbers } from "./write_run.ts";
import { releaseWriter, takeWriter, type Writer } from "./writer.ts";

/** From this size, a second copy of a payload costs more than noting it. */
const LARGE_PAYLOAD = 256;

/** In a shorter vector, runs do not repay their set-up. */
const SHORTEST_RUN = 16;

/** A large payload, and where in the writer's bytes it belongs. */
interface Insert {
  at: number;
  payload: Uint8Array;
  length: number;
}

/**
 * A vector that is checked and measured but not yet in its final memory, so a
 * refused vector touches no target. Large byte elements stay where they are.
 */
export class Draft {
  readonly writer: Writer = takeWriter();
  inserts: Insert[] | undefined;
  size = 0;

  write(vector: VectorInput): boolean {
    const { writer } = this;
    const count = vector.length;
    const hasRuns = count >= SHORTEST_RUN;
    writer.count(count);
    for (let i = 0; i < count; i++) {
      writer.element = i;
      const value = vector[i];
      if (typeof value === "string") {
        if (!writer.string(value)) return false;
      } else if (typeof value === "number") {
        if (!writer.integer(value)) return false;
        if (hasRuns) i = writeSmallNumbers(writer, vector, i + 1, count) - 1;
      } else if (typeof value === "bigint") {
        if (!writer.integer(value)) return false;
        if (hasRuns) i = writeLargeBigints(writer, vector, i + 1, count) - 1;
      } else if (!this.#writeBytes(value)) return false;
    }
    writer.element = -1;
    this.size += writer.position;
    return true;
  }

  #writeBytes(payload: unknown): boolean {
    const { writer } = this;
    if (!isUint8Array(payload)) {
      return writer.fail({
        kind: "unsupported-type",
        message: mustBe("it", "an integer, a string or a Uint8Array", payload),
      });
    }
    const { length } = payload;
    if (length < LARGE_PAYLOAD) return writer.bytes(payload);
    writer.bytesHeader(length);
    (this.inserts ??= []).push({ at: writer.position, payload, length });
    this.size += length;
    return true;
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    if (!this.inserts) return this.writer.buffer.slice(0, this.size);
    const bytes = new Uint8Array(this.size);
    this.#assemble(bytes, 0);
    return bytes;
  }

  copyTo(target: Uint8Array, offset: number): void {
    // Writing in place could destroy a payload that is a view of the target.
    const memory = this.inserts && target.buffer;
    if (this.inserts?.some(({ payload }) => payload.buffer === memory)) {
      target.set(this.toBytes(), offset);
    } else {
      this.#assemble(target, offset);
    }
  }

  #assemble(target: Uint8Array, offset: number): void {
    const { buffer, position } = this.writer;
    let from = 0;
    if (this.inserts) {
      for (const { at, payload, length } of this.inserts) {
        if (payload.length !== length) {
          throw new TypeError("a getter resized or detached an element");
        }
        offset = copyRange(buffer, from, at, target, offset);
        target.set(payload, offset);
        offset += length;
        from = at;
      }
    }
    copyRange(buffer, from, position, target, offset);
  }
}

/** Drafts a vector and hands it to `finish`. Whatever throws becomes a Result. */
export function withDraft<T>(
  vector: VectorInput,
  finish: (draft: Draft) => Result<T, EncodeError>,
): Result<T, EncodeError> {
  let draft: Draft | undefined;
  try {
    if (!Array.isArray(vector)) {
      return refuseArgument(mustBe("vector", "an array", vector));
    }
    draft = new Draft();
    const result = draft.write(vector)
      ? finish(draft)
      : report("pack", draft.writer.fault!, draft.writer.element);
    releaseWriter(draft.writer);
    return result;
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown), draft?.writer.element);
  }
}
