import { UINT } from "../../core/variant.ts";
import { loadWord, toBigint, word } from "../../wire/uint64.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import type { Schema } from "../types.ts";

const TWO_TO_31 = 0x8000_0000;

/** A number from 0 to 2^53-1. */
export const uint: Schema<number> = /* @__PURE__ */ scalar(
  { kind: "uint" },
  UINT,
  (encoding, value) => {
    if (typeof value !== "number") return encoding.mismatch("a number", value);
    return encoding.writer.integer(value) ||
      encoding.outOfRange(value, "0 to 2^53-1");
  },
  (decoding) => {
    const value = decoding.index(UINT) ? decoding.reader.number("uint") : -1;
    return value < 0 ? FAILED : value;
  },
);

/** A bigint from 0 to 2^64-1. */
export const u64: Schema<bigint> = /* @__PURE__ */ scalar(
  { kind: "u64" },
  UINT,
  (encoding, value) =>
    typeof value === "bigint"
      ? encoding.writer.integer(value) ||
        encoding.outOfRange(value, "0 to 2^64-1")
      : encoding.mismatch("a bigint", value),
  (decoding) =>
    decoding.integer() < 0
      ? FAILED
      : toBigint(decoding.reader.high, decoding.reader.low),
);

/** A safe integer of either sign, in zigzag form: 0, -1, 1 are 0, 1, 2. For a cast to uint64, see `storedAs`. */
export const int: Schema<number> = /* @__PURE__ */ scalar(
  { kind: "int" },
  UINT,
  (encoding, value) => {
    if (typeof value !== "number") return encoding.mismatch("a number", value);
    return Number.isSafeInteger(value)
      ? writeZigzag(encoding, value)
      : encoding.outOfRange(value, "-(2^53-1) to 2^53-1");
  },
  (decoding) => {
    const start = decoding.integer();
    if (start < 0) return FAILED;
    const { high, low } = decoding.reader;
    const value = fromZigzag(high, low);
    return Number.isSafeInteger(value) ? value : decoding.fail(
      start,
      `int ${signedBigint(high, low)}`,
      "is beyond ±(2^53-1); i64 can hold it",
      { kind: "overflow", value: toBigint(high, low) },
    );
  },
);

/** A bigint from -(2^63) to 2^63-1, in zigzag form. */
export const i64: Schema<bigint> = /* @__PURE__ */ scalar(
  { kind: "i64" },
  UINT,
  (encoding, value) => {
    if (typeof value !== "bigint") return encoding.mismatch("a bigint", value);
    if (BigInt.asIntN(64, value) !== value) {
      return encoding.outOfRange(value, "-(2^63) to 2^63-1");
    }
    loadWord(value);
    const high = word.getInt32(0);
    const low = word.getInt32(4);
    const sign = high >> 31;
    return encoding.writer
      .header(UINT, (high << 1 | low >>> 31) ^ sign, low << 1 ^ sign);
  },
  (decoding) =>
    decoding.integer() < 0
      ? FAILED
      : signedBigint(decoding.reader.high, decoding.reader.low),
);

/** In halves, because twice a safe integer need not be one. */
export function writeZigzag(encoding: Encoding, value: number): boolean {
  const sign = value < 0 ? 1 : 0;
  const magnitude = sign ? -1 - value : value;
  const high = magnitude / TWO_TO_31 | 0;
  return encoding.writer.header(UINT, high, magnitude << 1 | sign);
}

/** Exact for a safe integer, and never a safe integer otherwise. */
export function fromZigzag(high: number, low: number): number {
  const magnitude = (high >>> 0) * TWO_TO_31 + (low >>> 1);
  return low & 1 ? -1 - magnitude : magnitude;
}

export function signedBigint(high: number, low: number): bigint {
  const sign = -(low & 1);
  word.setUint32(0, high >>> 1 ^ sign);
  word.setUint32(4, (low >>> 1 | high << 31) ^ sign);
  return word.getBigInt64(0);
}
