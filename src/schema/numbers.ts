import { classOf, describe } from "../core/errors.ts";
import { loadWord, toBigint, word } from "../wire/uint64.ts";
import { UINT } from "../core/variant.ts";
import { scalar } from "./codec.ts";
import { FAILED } from "./decoding.ts";
import type { Encoding } from "./encoding.ts";
import type { Schema } from "./types.ts";

const TWO_TO_31 = 0x8000_0000;

/** The most milliseconds that a Date can be from 1970. */
const MAX_TIME = 8.64e15;

/** A number from 0 to 2^53-1. */
export const uint: Schema<number> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) => {
    if (typeof value !== "number") return output.mismatch("a number", value);
    return output.writer.integer(value) ||
      outOfRange(output, value, "0 to 2^53-1");
  },
  (input) => {
    const value = input.index(UINT) ? input.reader.number("uint") : -1;
    return value < 0 ? FAILED : value;
  },
);

/** A bigint from 0 to 2^64-1. */
export const u64: Schema<bigint> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) =>
    typeof value === "bigint"
      ? output.writer.integer(value) || outOfRange(output, value, "0 to 2^64-1")
      : output.mismatch("a bigint", value),
  (input) =>
    input.integer() < 0
      ? FAILED
      : toBigint(input.reader.high, input.reader.low),
);

/** A safe integer of either sign, in zigzag form: 0, -1, 1 are 0, 1, 2. */
export const int: Schema<number> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) => {
    if (typeof value !== "number") return output.mismatch("a number", value);
    return Number.isSafeInteger(value)
      ? writeZigzag(output, value)
      : outOfRange(output, value, "-(2^53-1) to 2^53-1");
  },
  (input) => {
    const start = input.integer();
    if (start < 0) return FAILED;
    const { high, low } = input.reader;
    const value = fromZigzag(high, low);
    return Number.isSafeInteger(value) ? value : input.fail(
      start,
      `int ${signedBigint(high, low)}`,
      "is beyond ±(2^53-1); i64 can hold it",
      { kind: "overflow", value: toBigint(high, low) },
    );
  },
);

/** A bigint from -(2^63) to 2^63-1, in zigzag form. */
export const i64: Schema<bigint> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) => {
    if (typeof value !== "bigint") return output.mismatch("a bigint", value);
    if (BigInt.asIntN(64, value) !== value) {
      return outOfRange(output, value, "-(2^63) to 2^63-1");
    }
    loadWord(value);
    const high = word.getInt32(0);
    const low = word.getInt32(4);
    const sign = high >> 31;
    return output.writer
      .header(UINT, (high << 1 | low >>> 31) ^ sign, low << 1 ^ sign);
  },
  (input) =>
    input.integer() < 0
      ? FAILED
      : signedBigint(input.reader.high, input.reader.low),
);

/** A Date, as an {@linkcode int} of milliseconds since 1970. */
export const date: Schema<Date> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) => {
    if (classOf(value) !== "Date") return output.mismatch("a Date", value);
    const time = Date.prototype.getTime.call(value);
    return Number.isNaN(time)
      ? output.invalid("the Date is invalid")
      : writeZigzag(output, time);
  },
  (input) => {
    const start = input.integer();
    if (start < 0) return FAILED;
    const { high, low } = input.reader;
    const time = fromZigzag(high, low);
    return Math.abs(time) <= MAX_TIME ? new Date(time) : input.invalid(
      start,
      `time ${signedBigint(high, low)} ms`,
      "is beyond the range of a Date",
    );
  },
);

/** Any number. The double's bytes are reversed, so round values are short. */
export const float: Schema<number> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) => {
    if (typeof value !== "number") return output.mismatch("a number", value);
    // Engines differ in the bits of a NaN.
    if (Number.isNaN(value)) return output.writer.header(UINT, 0, 0xf87f);
    word.setFloat64(0, value, true);
    return output.writer.header(UINT, word.getInt32(0), word.getInt32(4));
  },
  (input) => {
    if (input.integer() < 0) return FAILED;
    word.setInt32(0, input.reader.high);
    word.setInt32(4, input.reader.low);
    return word.getFloat64(0, true);
  },
);

/** In halves, because twice a safe integer need not be one. */
function writeZigzag(output: Encoding, value: number): boolean {
  const sign = value < 0 ? 1 : 0;
  const magnitude = sign ? -1 - value : value;
  const high = magnitude / TWO_TO_31 | 0;
  return output.writer.header(UINT, high, magnitude << 1 | sign);
}

/** Exact for a safe integer, and never a safe integer otherwise. */
function fromZigzag(high: number, low: number): number {
  const magnitude = (high >>> 0) * TWO_TO_31 + (low >>> 1);
  return low & 1 ? -1 - magnitude : magnitude;
}

function signedBigint(high: number, low: number): bigint {
  const sign = -(low & 1);
  word.setInt32(0, high >>> 1 ^ sign);
  word.setInt32(4, (low >>> 1 | high << 31) ^ sign);
  return word.getBigInt64(0);
}

function outOfRange(output: Encoding, value: unknown, range: string): false {
  return output.fail({
    kind: "out-of-range",
    message: `${describe(value)} is not an integer from ${range}`,
  });
}
