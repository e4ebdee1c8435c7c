import { describeThrown, mustBe } from "../core/errors.ts";
import { checkLimit } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import { releaseWriter, takeWriter } from "../wire/writer.ts";
import { type Codec, codecOf } from "./codec.ts";
import { DEFAULT_MAX_DEPTH } from "./depth.ts";
import { Encoding } from "./encoding.ts";
import { reportAt, type SchemaEncodeError } from "./errors.ts";
import type { Schema } from "./types.ts";

/** How to encode with a schema. */
export interface EncodeOptions {
  /** The most vectors inside one another, the message included. Default: 64. */
  maxDepth?: number | undefined;
}

/**
 * Checks a value against a schema and encodes it, as an ordinary vector.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = s.record({ x: s.int, y: s.int });
 * const result = s.encode(Point, { x: 1, y: -1 });
 * assertEquals(result, { ok: true, value: Uint8Array.of(2, 0, 2, 0, 1) });
 * ```
 */
export function encode<Input>(
  schema: Schema<unknown, Input>,
  value: NoInfer<Input>,
  options: EncodeOptions = {},
): Result<Uint8Array<ArrayBuffer>, SchemaEncodeError> {
  try {
    if (typeof options !== "object" || !options) {
      return refuseArgument(mustBe("options", "an object", options));
    }
    const { maxDepth = DEFAULT_MAX_DEPTH } = options;
    const problem = checkLimit("maxDepth", maxDepth);
    if (problem) return refuseArgument(problem);

    const codec = codecOf(schema, "schema");
    const writer = takeWriter();
    const output = new Encoding(writer, maxDepth);
    const result = writeMessage(output, codec, value)
      ? success(writer.buffer.slice(0, writer.position))
      : output.failure();
    releaseWriter(writer);
    return result;
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown));
  }
}

function writeMessage(output: Encoding, codec: Codec, value: unknown): boolean {
  if (codec.layout().form === "vector") return codec.write(output, value);
  return output.enter(1) >= 0 &&
    (codec.write(output, value) || output.within(0));
}

export function refuseArgument(
  message: string,
): Result<never, SchemaEncodeError> {
  return reportAt("encode", { kind: "invalid-input" as const, message });
}
