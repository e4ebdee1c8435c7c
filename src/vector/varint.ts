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
 * const bytes = unwrap(encodeVarint((1n << 64n) - 1n));
 * assertEquals(unwrap(decodeVarint(bytes)), { value: (1n << 64n) - 1n, end: 9 });
 * ```
 *
 * @module
 */

import {
  describeThrown,
  type EncodeError,
  refuseArgument,
} from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import { word } from "../wire/uint64.ts";
import {
  putVarint,
  shortestSize,
  sizeFromFirstByte,
} from "../wire/varint_layout.ts";
import { load } from "./checked_varint.ts";

export { decodeVarint, encodeVarintInto } from "./fast_varint.ts";
export { MAX_VARINT_SIZE } from "../wire/varint_layout.ts";

// Through the entry point, so that a user's declaration file can name all of its types.
export type { Result } from "../../mod.ts";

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
