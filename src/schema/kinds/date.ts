import { classOf } from "../../core/errors.ts";
import { UINT } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import type { Schema } from "../types.ts";
import { fromZigzag, signedBigint, writeZigzag } from "./integers.ts";

/** The most milliseconds that a Date can be from 1970. */
export const MAX_TIME = 8.64e15;

/** A Date, as an `int` of milliseconds since 1970. For Go's `UnixMilli()`, see `storedAs`. */
export const date: Schema<Date> = /* @__PURE__ */ scalar(
  { kind: "date" },
  UINT,
  (encoding, value) => {
    const time = timeOf(encoding, value);
    return time !== false && writeZigzag(encoding, time);
  },
  (decoding) => {
    const start = decoding.integer();
    if (start < 0) return FAILED;
    const { high, low } = decoding.reader;
    const time = fromZigzag(high, low);
    return Math.abs(time) <= MAX_TIME ? new Date(time) : decoding.invalid(
      start,
      `time ${signedBigint(high, low)} ms`,
      "is beyond the range of a Date",
    );
  },
);

/** The milliseconds of a valid Date, or false after a fault. */
export function timeOf(encoding: Encoding, value: unknown): number | false {
  if (!(value instanceof Date) && classOf(value) !== "Date") {
    return encoding.mismatch("a Date", value);
  }
  const time = Date.prototype.getTime.call(value);
  return Number.isNaN(time)
    ? encoding.invalid("the Date is invalid", "Must be a valid date")
    : time;
}
