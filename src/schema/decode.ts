import { describeThrown, mustBe } from "../core/errors.ts";
import { openReader } from "../wire/reader.ts";
import { checkLimit, type UnpackOptions } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import type { Decodable } from "../core/variant.ts";
import { type Codec, codecOf } from "./codec.ts";
import { Decoding, FAILED } from "./decoding.ts";
import { DEFAULT_MAX_DEPTH, isStackOverflow } from "./depth.ts";
import { reportAt, type SchemaDecodeError } from "./errors.ts";
import type { Schema } from "./types.ts";

/** How to decode with a schema, which itself fixes the type of each value. */
export interface DecodeOptions
  extends Pick<UnpackOptions, "copy" | "canonical"> {
  /** What a string that is not UTF-8 becomes. Default: `"error"`. */
  invalidUtf8?: "error" | "replace" | undefined;
  /** The most elements and bits in the whole message. Default: 2^24. */
  maxElements?: number | undefined;
  /** The most vectors inside one another, the message included. Default: 64. */
  maxDepth?: number | undefined;
}

/**
 * Decodes bytes and checks them against a schema.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = s.record({ x: s.int, y: s.int });
 * const result = s.decode(Point, Uint8Array.of(2, 0, 2, 0, 1));
 * assertEquals(result, { ok: true, value: { x: 1, y: -1 } });
 * ```
 */
export function decode<T>(
  schema: Schema<T, never>,
  input: Decodable,
  options?: DecodeOptions,
): Result<T, SchemaDecodeError> {
  let decoding: Decoding | undefined;
  try {
    const { maxDepth = DEFAULT_MAX_DEPTH } = options ?? {};
    const reader = checkLimit("maxDepth", maxDepth) ??
      openReader(input, options);
    if (typeof reader === "string") return refuseInput(reader);
    if (reader.settings.invalidUtf8 === "bytes") {
      return refuseInput(
        mustBe("invalidUtf8", '"error" or "replace"', "bytes"),
      );
    }
    decoding = new Decoding(reader, maxDepth);
    const value = readMessage(decoding, codecOf(schema, "schema"));
    return value === FAILED ? decoding.failure() : success(value as T);
  } catch (thrown) {
    if (!decoding || !isStackOverflow(thrown, decoding.depth)) {
      return refuseInput(describeThrown(thrown));
    }
    decoding.tooDeep(decoding.reader.position, decoding.depth - 1);
    return decoding.failure();
  }
}

function readMessage(input: Decoding, codec: Codec): unknown {
  if (codec.layout().form === "vector") return codec.read(input);
  const count = input.enter();
  if (count < 0) return FAILED;
  if (count > 1) return input.wrongCount(0, count, 1);
  const value = count === 1 ? codec.read(input) : input.missing(codec);
  return value === FAILED
    ? input.within(0)
    : input.leave(input.reader.end, value);
}

export function refuseInput(message: string): Result<never, SchemaDecodeError> {
  return reportAt("decode", {
    kind: "invalid-input" as const,
    offset: 0,
    message,
  });
}
