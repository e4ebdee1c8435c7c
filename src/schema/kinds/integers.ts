import { UINT } from "../../core/variant.ts";
import { toBigint } from "../../wire/uint64.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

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
