import { isUint8Array } from "../core/bytes.ts";
import { mustBe } from "../core/errors.ts";
import {
  resolveOptions,
  type Settings,
  type UnpackOptions,
} from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import type { Decodable } from "../core/variant.ts";
import { VERSION } from "../core/version.ts";
import { openReader, openReaderAt, Reader } from "../wire/reader.ts";
import { skipElements } from "../wire/skip_element.ts";
import { Decoding, FAILED, OWN_BYTES } from "./decoding.ts";
import { reportAt, type SchemaDecodeError } from "./errors.ts";
import { fieldNodeOf, type Node, type Steps } from "./node.ts";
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
  const reader = openReader(input, resolveTyped(options));
  if (typeof reader === "string") return refuseInput(reader);
  const decoding = new Decoding(reader);
  const value = readMessage(decoding, schema);
  return value === FAILED ? decoding.failure() : success(value as T);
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
  const reader = openReaderAt(input, offset, resolveTyped(options));
  if (typeof reader === "string") return refuseInput(reader);
  const decoding = new Decoding(reader);
  decoding.isPrefix = true;
  const value = readMessage(decoding, schema);
  if (value !== FAILED) {
    return success({ value: value as T, end: reader.position });
  }
  if (reader.fault!.kind === "truncated") blameInnerCut(decoding, offset);
  return decoding.failure();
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

/** A schema fixes each value's type, so bad text cannot become bytes. */
export function resolveTyped(
  options: DecodeOptions | undefined,
  defaults?: Settings,
): Settings | string {
  const settings = resolveOptions(options, defaults);
  return typeof settings === "object" && settings.invalidUtf8 === "bytes"
    ? mustBe("invalidUtf8", '"error" or "replace"', settings.invalidUtf8)
    : settings;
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
