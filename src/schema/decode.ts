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
import { openReader, PREFIX_REACH, Reader } from "../wire/reader.ts";
import { skipElements } from "../wire/skip_element.ts";
import { reportAt, type SchemaDecodeError } from "./errors.ts";
import {
  Decoding,
  type DecodingSettings,
  FAILED,
  OWN_BYTES,
} from "./decoding.ts";
import { fieldNodeOf, type Node, type Steps } from "./node.ts";
import { DEFAULT_MAX_DEPTH } from "./stack.ts";
import type { Schema } from "./types.ts";

/** How to decode with a schema, which itself fixes the type of each value. */
export interface DecodeOptions
  extends Pick<UnpackOptions, "copy" | "canonical"> {
  /** What a string that is not UTF-8 becomes. Default: `"error"`. */
  invalidUtf8?: "error" | "replace" | undefined;
  /** The most elements and bits in the whole message. If given, it bounds memory too. Default: 2^24. */
  maxElements?: number | undefined;
  /** The most vectors inside one another, the message included. Default: 64. */
  maxDepth?: number | undefined;
  /**
   * Let a value keep what a newer schema added, so that encoding writes it back. That
   * suits stored data and replies, and is the default there. It is off for what a stranger sends.
   */
  keepUnknown?: boolean | undefined;
  /**
   * Refuse elements after the last field of a record, a tuple or a case, which
   * are otherwise kept or skipped. It does not concern JSON. Default: `false`.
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
 * const Point = s.record({ x: s.int("compact"), y: s.int("compact") });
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
  if (value !== FAILED) {
    return success({ value: value as T, end: opened.reader.position });
  }
  if (opened.reader.fault!.kind === "truncated") blameInnerCut(opened, offset);
  return opened.failure();
}

/** A caller waits for more bytes after `truncated`. None can mend a cut inside an element that is whole. */
function blameInnerCut(decoding: Decoding, start: number): void {
  const { source, fault } = decoding.reader;
  const outermost = new Reader(source, OWN_BYTES);
  outermost.position = start;
  const element = decoding.trail?.element ?? -1;
  const isWhole = element >= 0 && outermost.count() > element &&
    skipElements(outermost, element + 1);
  if (!isWhole) return;
  const problem = `is cut inside a whole element: ${fault!.message}`;
  decoding.invalid(fault!.offset, "value", problem);
}

function openDecoding(
  bytes: unknown,
  options: DecodeOptions | undefined,
): Decoding | string {
  try {
    // Options come first, because a getter among them could detach the input.
    const settings = options ? decodingSettingsOf(options) : KEEPING;
    const reader = openReader(bytes, options);
    if (typeof reader === "string") return reader;
    if (typeof settings === "string") return settings;
    return checkTextOption(reader.settings) ?? new Decoding(reader, settings);
  } catch (thrown) {
    return describeThrown(thrown);
  }
}

/** Those of `decode` without options. */
export const KEEPING = /* @__PURE__ */ decodingSettingsOf(
  {},
) as DecodingSettings;

/** Reads each option once. Returns the settings, or what is wrong. */
export function decodingSettingsOf(
  options: DecodeOptions,
  isFromStranger = false,
): DecodingSettings | string {
  const {
    maxDepth = DEFAULT_MAX_DEPTH,
    exact = false,
    keepUnknown = !exact && !isFromStranger,
  } = options;
  if (exact && keepUnknown) {
    return mustBe("exact", "false with keepUnknown", exact);
  }
  return checkFlag("keepUnknown", keepUnknown) ?? checkFlag("exact", exact) ??
    checkLimit("maxDepth", maxDepth) ?? {
    maxDepth,
    extras: exact ? "refuse" : keepUnknown ? "keep" : "skip",
    isRequest: isFromStranger,
  };
}

/** A schema fixes each value's type, so bad text cannot become bytes. */
export function checkTextOption({ invalidUtf8 }: Settings): string | undefined {
  return invalidUtf8 === "bytes"
    ? mustBe("invalidUtf8", '"error" or "replace"', invalidUtf8)
    : undefined;
}

export const DETACHED = "input was detached or cut while it was read";

/** Gives the value or `FAILED`, whatever is thrown. */
export function readMessage(
  decoding: Decoding,
  schema: Node | Schema<unknown, never>,
): unknown {
  const { source, end } = decoding.reader;
  let value: unknown;
  try {
    value = decoding.message(fieldNodeOf(schema, "schema"));
  } catch (thrown) {
    value = decoding.threw(thrown);
  }
  // A hook can take the memory away.
  return source.length < end ? decoding.threw(DETACHED) : value;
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
