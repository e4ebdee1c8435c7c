import { copyRange } from "../core/bytes.ts";
import { describeThrown, mustBe } from "../core/errors.ts";
import { checkFlag, checkLimit, DEFAULT_MAX_DEPTH } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import { targetFault } from "../core/target.ts";
import { releaseWriter, takeWriter, type Writer } from "../wire/writer.ts";
import { Encoding } from "./encoding.ts";
import { reportAt, type SchemaEncodeError } from "./errors.ts";
import { fieldNodeOf, type Node } from "./node.ts";
import type { Schema } from "./types.ts";

/** How to encode with a schema. */
export interface EncodeOptions {
  /** The most vectors inside one another, the message included. Default: 64. */
  maxDepth?: number | undefined;
  /**
   * Write back what a decoded value has kept of a newer schema. Turn it off for
   * bytes that go to a stranger. Default: `true`.
   */
  keepUnknown?: boolean | undefined;
}

/**
 * Checks a value against a schema and encodes it, as an ordinary vector.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = s.record({ x: s.int("compact"), y: s.int("compact") });
 * const result = s.encode(Point, { x: 1, y: -1 });
 * assertEquals(result, { ok: true, value: Uint8Array.of(2, 0, 2, 0, 1) });
 * ```
 */
export function encode<Input>(
  schema: Schema<unknown, Input>,
  value: NoInfer<Input>,
  options?: EncodeOptions,
): Result<Uint8Array<ArrayBuffer>, SchemaEncodeError> {
  return withMessage(schema, value, options, copyOut);
}

function copyOut(writer: Writer): Result<Uint8Array<ArrayBuffer>, never> {
  return success(writer.copy());
}

/**
 * Encodes into `target` at `offset`, and returns the end offset. No other byte
 * changes, and none at all if the value is refused or does not fit.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const target = new Uint8Array(4);
 * assertEquals(s.encodeInto(s.uint, 7, target, 1), { ok: true, value: 4 });
 * assertEquals(target, Uint8Array.of(0, 1, 0, 7));
 * ```
 */
export function encodeInto<Input>(
  schema: Schema<unknown, Input>,
  value: NoInfer<Input>,
  target: Uint8Array,
  offset: number = 0,
  options?: EncodeOptions,
): Result<number, SchemaEncodeError> {
  return withMessage(schema, value, options, ({ buffer, position }) => {
    const fault = targetFault(target, offset, position);
    return fault
      ? reportAt("encode", fault)
      : success(copyRange(buffer, 0, position, target, offset));
  });
}

/** Writes a message to scratch memory, and hands that to `finish`. */
function withMessage<T>(
  schema: unknown,
  value: unknown,
  options: EncodeOptions | undefined,
  finish: (writer: Writer) => Result<T, SchemaEncodeError>,
): Result<T, SchemaEncodeError> {
  try {
    const encoding = openEncoding(schema, options);
    if (typeof encoding === "string") return refuseArgument(encoding);
    const result = encoding.message(schema as Node, value)
      ? finish(encoding.writer)
      : encoding.failure();
    releaseWriter(encoding.writer);
    return result;
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown));
  }
}

/** Checks an encoder's arguments, and may throw. The caller releases the writer. */
export function openEncoding(
  schema: unknown,
  options: EncodeOptions | undefined,
): Encoding | string {
  fieldNodeOf(schema, "schema");
  if (options === undefined) {
    return new Encoding(takeWriter(), DEFAULT_MAX_DEPTH);
  }
  if (typeof options !== "object" || !options) {
    return mustBe("options", "an object", options);
  }
  const { maxDepth = DEFAULT_MAX_DEPTH, keepUnknown = true } = options;
  return checkLimit("maxDepth", maxDepth) ??
    checkFlag("keepUnknown", keepUnknown) ??
    new Encoding(takeWriter(), maxDepth, keepUnknown);
}

export function refuseArgument(
  message: string,
): Result<never, SchemaEncodeError> {
  return reportAt("encode", { kind: "invalid-input" as const, message });
}
