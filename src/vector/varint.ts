/**
 * The varint of variant vectors, on its own: an unsigned 64-bit integer in 1
 * to 9 big-endian bytes, whose first byte tells its size. It is not LEB128,
 * the varint of protobuf.
 *
 * ```ts
 * import { unwrap } from "@nir3x/variantvector";
 * import { decodeVarint, encodeVarint } from "@nir3x/variantvector/varint";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = unwrap(encodeVarint(2n ** 64n - 1n));
 * assertEquals(unwrap(decodeVarint(bytes)), { value: 2n ** 64n - 1n, end: 9 });
 * ```
 *
 * @module
 */

import { checkTarget } from "../core/target.ts";
import {
  type DecodeError,
  describeThrown,
  type EncodeError,
  mustBe,
  refuseArgument,
  refuseInput,
  report,
} from "../core/errors.ts";
import { failureOf, openReaderAt } from "../wire/reader.ts";
import { isUint8Array } from "../core/bytes.ts";
import type { UnpackOptions } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import { loadWord, outOfRange, word } from "../wire/uint64.ts";
import type { Decodable, IntegerMode } from "../core/variant.ts";
import {
  putVarint,
  safeValue,
  shortestSize,
  sizeFromFirstByte,
} from "../wire/varint_layout.ts";

export { MAX_VARINT_SIZE } from "../wire/varint_layout.ts";

// Exports nothing, but lets a user's declaration file name `Result` and its kin.
export type {} from "../../mod.ts";

/**
 * The number of bytes that a value takes.
 *
 * @example
 * ```ts
 * import { varintSize } from "@nir3x/variantvector/varint";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(varintSize(127), { ok: true, value: 1 });
 * assertEquals(varintSize(128n), { ok: true, value: 2 });
 * ```
 */
export function varintSize(
  value: bigint | number,
): Result<number, EncodeError> {
  return load(value) ??
    success(shortestSize(word.getInt32(0), word.getInt32(4)));
}

/**
 * The size of the varint that starts with this byte, or NaN if it is no byte.
 *
 * @example
 * ```ts
 * import { peekVarintSize } from "@nir3x/variantvector/varint";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(peekVarintSize(0x81), 2);
 * ```
 */
export function peekVarintSize(firstByte: number): number {
  return typeof firstByte === "number" && (firstByte & 0xff) === firstByte
    ? sizeFromFirstByte(firstByte)
    : NaN;
}

/**
 * Encodes a value in the fewest bytes.
 *
 * @example
 * ```ts
 * import { encodeVarint } from "@nir3x/variantvector/varint";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(encodeVarint(300), { ok: true, value: Uint8Array.of(0x81, 0x2c) });
 * ```
 */
export function encodeVarint(
  value: bigint | number,
): Result<Uint8Array<ArrayBuffer>, EncodeError> {
  const size = varintSize(value);
  if (!size.ok) return size;
  try {
    const bytes = new Uint8Array(size.value);
    putVarint(bytes, 0, word.getInt32(0), word.getInt32(4));
    return success(bytes);
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown));
  }
}

/**
 * Encodes a value into `target` at `offset`, and returns the end offset.
 *
 * @example
 * ```ts
 * import { encodeVarintInto } from "@nir3x/variantvector/varint";
 * import { assertEquals } from "@std/assert";
 *
 * const target = new Uint8Array(3);
 * assertEquals(encodeVarintInto(300, target, 1), { ok: true, value: 3 });
 * assertEquals(target, Uint8Array.of(0, 0x81, 0x2c));
 * ```
 */
export function encodeVarintInto(
  value: bigint | number,
  target: Uint8Array,
  offset: number = 0,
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

/**
 * Decodes the varint that starts at `offset`, and tells where it ends.
 *
 * @example
 * ```ts
 * import { decodeVarint } from "@nir3x/variantvector/varint";
 * import { assertEquals } from "@std/assert";
 *
 * const result = decodeVarint(Uint8Array.of(0, 0x81, 0x2c), 1, { integers: "number" });
 * assertEquals(result, { ok: true, value: { value: 300, end: 3 } });
 * ```
 */
export function decodeVarint<Mode extends IntegerMode = "bigint">(
  input: Decodable,
  offset?: number,
  options?: Pick<UnpackOptions<Mode>, "integers" | "canonical">,
): Result<
  { value: Mode extends "number" ? number : bigint; end: number },
  DecodeError
>;
export function decodeVarint(
  input: Decodable,
  offset: number = 0,
  options?: UnpackOptions,
): Result<{ value: bigint | number; end: number }, DecodeError> {
  try {
    // A Reader takes longer to make than a sound varint takes to read.
    const integers = options === undefined
      ? "bigint"
      : loneIntegersOption(options);
    if (
      (integers === "number" || integers === "bigint") &&
      typeof offset === "number" && isUint8Array(input)
    ) {
      const first = input[offset] ?? 0xff;
      const end = offset + sizeFromFirstByte(first);
      if (first < 0xfe && end <= input.length) {
        const number = first < 0x80 ? first : safeValue(input, offset, end);
        return {
          ok: true,
          value: {
            value: integers === "number" ? number : bigintOf(number),
            end,
          },
        };
      }
    }
  } catch {
    // The Reader meets the same fault, and reports it.
  }
  return decodeByReader(input, offset, options);
}

/** The option `integers`, unless there is another for the Reader to check. */
function loneIntegersOption(options: UnpackOptions): unknown {
  const { integers, canonical, copy, invalidUtf8, maxElements } = options;
  return typeof options === "object" && canonical === undefined &&
    copy === undefined &&
    invalidUtf8 === undefined && maxElements === undefined && integers;
}

/** Engines make a bigint several times faster from what they know has 32 bits. */
function bigintOf(number: number): bigint {
  return number >>> 0 === number ? BigInt(number >>> 0) : BigInt(number);
}

function decodeByReader(
  input: Decodable,
  offset: number,
  options: UnpackOptions | undefined,
): Result<{ value: bigint | number; end: number }, DecodeError> {
  try {
    const reader = openReaderAt(input, offset, options);
    if (typeof reader === "string") return refuseInput(reader);
    const value = reader.integer();
    if (value === undefined) return failureOf(reader);
    return success({ value, end: reader.position });
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

/** Puts a value into `word`, or returns why it cannot be a varint. */
function load(value: unknown): { ok: false; error: EncodeError } | undefined {
  if (typeof value === "number" || typeof value === "bigint") {
    return loadWord(value) ? undefined : report("pack", outOfRange(value));
  }
  return report("pack", {
    kind: "unsupported-type",
    message: mustBe("value", "a bigint or a number", value),
  });
}
