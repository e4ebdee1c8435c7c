import { checkOffset, isUint8Array } from "../core/bytes.ts";
import { describeThrown, mustBe } from "../core/errors.ts";
import {
  checkFlag,
  checkLimit,
  type Settings,
  type UnpackOptions,
} from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import type { Decodable } from "../core/variant.ts";
import { VERSION } from "../core/version.ts";
import { openReader, PREFIX_REACH } from "../wire/reader.ts";
import { reportAt, type SchemaDecodeError } from "./errors.ts";
import { Decoding, type DecodingSettings, FAILED } from "./decoding.ts";
import { fieldNodeOf, type Node, type Steps } from "./node.ts";
import { DEFAULT_MAX_DEPTH } from "./stack.ts";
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
  /**
   * Let a record keep the elements that a newer schema appended, and write them
   * back. It suits stored data, not what a client sends. Default: `false`.
   */
  keepUnknown?: boolean | undefined;
  /**
   * Refuse elements after the last field of a record, a tuple or a case, which
   * are otherwise skipped. It does not concern JSON. Default: `false`.
   */
  exact?: boolean | undefined;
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
  const decodeWhole = options === undefined &&
    schema?.["~schema"] as unknown === VERSION &&
    (schema as Partial<Steps>).decodeWhole;
  if (decodeWhole && isUint8Array(input) && input.length > 0) {
    return decodeWhole(input) as Result<T, SchemaDecodeError>;
  }
  const opened = openDecoding(input, options);
  if (typeof opened === "string") return refuseInput(opened);
  const value = readMessage(opened, schema);
  return value === FAILED ? opened.failure() : success(value as T);
}

/**
 * Decodes the message that starts at `offset`, and tells where it ends. Offsets
 * count from the start of `input`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const result = s.decodeAt(s.uint, Uint8Array.of(1, 0, 7, 1, 0, 8), 3);
 * assertEquals(result, { ok: true, value: { value: 8, end: 6 } });
 * ```
 */
export function decodeAt<T>(
  schema: Schema<T, never>,
  input: Decodable,
  offset: number,
  options?: DecodeOptions,
): Result<{ value: T; end: number }, SchemaDecodeError> {
  const opened = openDecoding(input, options);
  if (typeof opened === "string") return refuseInput(opened);
  const problem = checkOffset(offset, opened.reader.source);
  if (problem) return refuseInput(problem);
  opened.reader.position = offset;
  opened.reader.window.reach = PREFIX_REACH;
  opened.isPrefix = true;
  const value = readMessage(opened, schema);
  return value === FAILED
    ? opened.failure()
    : success({ value: value as T, end: opened.reader.position });
}

function openDecoding(
  bytes: unknown,
  options: DecodeOptions | undefined,
): Decoding | string {
  try {
    // Options come first, because a getter among them could detach the input.
    const settings = decodingSettingsOf(options ?? {});
    const reader = openReader(bytes, options);
    if (typeof reader === "string") return reader;
    return options && checkSettings(reader.settings, settings) ||
      new Decoding(reader, settings);
  } catch (thrown) {
    return describeThrown(thrown);
  }
}

/** So that a tight `maxElements` does not refuse a few ordinary fallbacks. */
const LEAST_FALLBACK_ROOM = 4096;

/** Reads each option once, and leaves it to `checkSettings`. */
export function decodingSettingsOf(
  {
    maxDepth = DEFAULT_MAX_DEPTH,
    keepUnknown = false,
    exact = false,
    maxElements = Infinity,
  }: DecodeOptions,
): DecodingSettings {
  // Only a limit that the caller chose covers fallbacks, so that stored data always opens.
  const fallbackRoom = maxElements > LEAST_FALLBACK_ROOM
    ? maxElements
    : LEAST_FALLBACK_ROOM;
  return { maxDepth, fallbackRoom, keepUnknown, exact };
}

/** Says what is wrong with the options as a schema takes them, if anything is. */
export function checkSettings(
  { invalidUtf8 }: Settings,
  { maxDepth, keepUnknown, exact }: DecodingSettings,
): string | undefined {
  if (invalidUtf8 === "bytes") {
    return mustBe("invalidUtf8", '"error" or "replace"', invalidUtf8);
  }
  if (exact && keepUnknown) {
    return mustBe("exact", "false with keepUnknown", exact);
  }
  return checkFlag("keepUnknown", keepUnknown) ?? checkFlag("exact", exact) ??
    checkLimit("maxDepth", maxDepth);
}

/** Gives the value or `FAILED`, whatever is thrown. */
export function readMessage(
  decoding: Decoding,
  schema: Node | Schema<unknown, never>,
): unknown {
  try {
    return decoding.message(fieldNodeOf(schema, "schema"));
  } catch (thrown) {
    return decoding.threw(thrown);
  }
}

export function refuseInput(
  message: string,
): { ok: false; error: SchemaDecodeError } {
  return reportAt("decode", {
    kind: "invalid-input" as const,
    offset: 0,
    message,
  });
}
