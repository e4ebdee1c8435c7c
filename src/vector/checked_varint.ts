// The varint functions with every check and every error.

import {
  type DecodeError,
  describeThrown,
  type EncodeError,
  mustBe,
  refuseArgument,
  refuseInput,
  report,
} from "../core/errors.ts";
import { resolveOptions, type UnpackOptions } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import { checkTarget } from "../core/target.ts";
import type { Decodable } from "../core/variant.ts";
import { failureOf, openReaderAt } from "../wire/reader.ts";
import { loadWord, outOfRange, word } from "../wire/uint64.ts";
import { putVarint, shortestSize } from "../wire/varint_layout.ts";

export function encodeChecked(
  value: unknown,
  target: Uint8Array,
  offset: number,
): Result<number, EncodeError> {
  try {
    const refusal = load(value);
    if (refusal) return refusal;
    const high = word.getInt32(0);
    const low = word.getInt32(4);
    return checkTarget(target, offset, shortestSize(high, low)) ??
      success(putVarint(target, offset, high, low));
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown));
  }
}

export function decodeChecked(
  input: Decodable,
  offset: number,
  options: UnpackOptions | undefined,
): Result<{ value: bigint | number; end: number }, DecodeError> {
  try {
    const reader = openReaderAt(input, offset, resolveOptions(options));
    if (typeof reader === "string") return refuseInput(reader);
    const value = reader.integer();
    if (value === undefined) return failureOf(reader);
    return success({ value, end: reader.position });
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

/** Puts a value into `word`, or returns why it cannot be a varint. */
export function load(
  value: unknown,
): { ok: false; error: EncodeError } | undefined {
  if (typeof value === "number" || typeof value === "bigint") {
    return loadWord(value) ? undefined : report("pack", outOfRange(value));
  }
  return report("pack", {
    kind: "unsupported-type",
    message: mustBe("value", "a bigint or a number", value),
  });
}
