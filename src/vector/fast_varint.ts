// Fronts that take only what is plainly valid, and leave the rest to the checked functions. Engines
// inline them, and then need not make the Result. That takes small functions, and constants of this
// module's own, since an imported name is looked up at each use.

import type { DecodeError, EncodeError } from "../core/errors.ts";
import type { UnpackOptions } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { Decodable, IntegerMode } from "../core/variant.ts";
import { decodeChecked, encodeChecked } from "./checked_varint.ts";

/** Engines drop a branch with a property access that has never run, but keep one with a plain call. */
const checked = { decode: decodeChecked, encode: encodeChecked };

const TWO_TO_32 = 0x1_0000_0000;
const LONGEST = 9;
// It is longer than eight bytes for the same reason as the one in wire/uint64.ts.
const word = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(64));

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
    const integers = options === undefined ? "bigint" : loneOption(options);
    const end = plainEnd(input as Uint8Array, offset, integers);
    if (end >= 0) {
      const value = valueAt(
        input as Uint8Array,
        offset,
        end,
        integers === "number",
      );
      return { ok: true, value: { value, end } };
    }
  } catch {
    // The checked function meets the same fault, and reports it.
  }
  return checked.decode(input, offset, options);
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
    const end = isPlainPlace(target, offset, LONGEST)
      ? put(value, target, offset)
      : -1;
    if (end >= 0) return { ok: true, value: end };
  } catch {
    // The checked function meets the same fault, and reports it.
  }
  return checked.encode(value, target, offset);
}

const isPlainPlace = (
  bytes: unknown,
  offset: number,
  room: number,
): bytes is Uint8Array =>
  typeof offset === "number" && offset >>> 0 === offset &&
  bytes instanceof Uint8Array && offset + room <= bytes.length;

/** The option `integers`, unless there is another to check. */
const loneOption = (options: UnpackOptions): unknown =>
  typeof options === "object" && options.canonical === undefined &&
  options.copy === undefined &&
  options.invalidUtf8 === undefined && options.maxElements === undefined &&
  options.integers;

/** The end of a whole varint that the type can hold, or -1. */
const plainEnd = (
  source: Uint8Array,
  at: number,
  integers: unknown,
): number => {
  if (!isPlainPlace(source, at, 1)) return -1;
  const first = source[at]!;
  const end = at + 1 + Math.clz32(~(first << 24));
  const fits = integers === "number"
    ? first < 0xfe || first === 0xfe && source[at + 1]! < 0x20
    : integers === "bigint";
  return fits && end <= source.length ? end : -1;
};

const valueAt = (
  source: Uint8Array,
  at: number,
  end: number,
  isNumber: boolean,
): number | bigint => {
  const first = source[at]!;
  if (first < 0xf0) {
    const value = first < 0x80 ? first : narrowAt(source, at, first);
    // Engines make a bigint several times faster from what they know has 32 bits.
    return isNumber ? value : BigInt(value | 0);
  }
  const high = highAt(source, at, first, end);
  const low = lowAt(source, end);
  return isNumber ? high * TWO_TO_32 + (low >>> 0) : bigintOf(high, low);
};

const bigintOf = (high: number, low: number): bigint => {
  word.setInt32(0, high);
  word.setInt32(4, low);
  return word.getBigUint64(0);
};

/** For two to four bytes. */
const narrowAt = (source: Uint8Array, at: number, first: number): number => {
  const two = first << 8 | source[at + 1]!;
  if (first < 0xc0) return two & 0x3fff;
  const three = two << 8 | source[at + 2]!;
  return first < 0xe0
    ? three & 0x1f_ffff
    : (three << 8 | source[at + 3]!) & 0x0fff_ffff;
};

/** All but the last four bytes. */
const highAt = (
  source: Uint8Array,
  at: number,
  first: number,
  end: number,
): number => {
  let high = first & 0xff >> end - at;
  while (++at < end - 4) high = high << 8 | source[at]!;
  return high;
};

const lowAt = (source: Uint8Array, end: number): number =>
  source[end - 4]! << 24 | source[end - 3]! << 16 | source[end - 2]! << 8 |
  source[end - 1]!;

/** Returns the end, or -1 for what no varint holds. */
const put = (value: unknown, target: Uint8Array, at: number): number => {
  let high = 0;
  let low: number;
  if (typeof value === "number") {
    low = value | 0;
    if (low !== value || low < 0) {
      if (!Number.isSafeInteger(value) || value < 0) return -1;
      high = value / TWO_TO_32 | 0;
    }
  } else {
    if (!loadBigint(value)) return -1;
    high = word.getInt32(0);
    low = word.getInt32(4);
  }
  return (high | low >>> 28) === 0
    ? putNarrow(target, at, low)
    : putWide(target, at, high, low);
};

/** Puts a bigint into `word`, if a varint can hold it. */
const loadBigint = (value: unknown): boolean => {
  if (typeof value !== "bigint" || BigInt.asUintN(64, value) !== value) {
    return false;
  }
  word.setBigUint64(0, value);
  return true;
};

/** For a value below 2^28. */
const putNarrow = (target: Uint8Array, at: number, value: number): number => {
  if (value < 0x80) {
    target[at] = value;
    return at + 1;
  }
  if (value < 0x4000) target[at] = 0x80 | value >> 8;
  else {
    if (value < 0x20_0000) target[at] = 0xc0 | value >> 16;
    else {
      target[at] = 0xe0 | value >> 24;
      target[++at] = value >> 16;
    }
    target[++at] = value >> 8;
  }
  target[at + 1] = value;
  return at + 2;
};

const putWide = (
  target: Uint8Array,
  at: number,
  high: number,
  low: number,
): number => {
  // The first byte has room for three bits of `high`, and each further byte adds seven.
  const further = Math.min((35 - Math.clz32(high)) / 7 | 0, 4);
  const end = at + further + 5;
  for (let i = at + further; i > at; i--, high >>>= 8) target[i] = high;
  target[at] = 0xff0 >> further | high;
  target[end - 4] = low >> 24;
  target[end - 3] = low >> 16;
  target[end - 2] = low >> 8;
  target[end - 1] = low;
  return end;
};
