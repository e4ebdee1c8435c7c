// A 64-bit integer travels as two 32-bit halves, `high` and `low`, because
// bigint arithmetic allocates at every step.

import { describe, type EncodeError } from "../core/errors.ts";

export const TWO_TO_32 = 0x1_0000_0000;

/**
 * Memory in whose first eight bytes to convert. Read them before any user code can run.
 * With only eight, Node 24 wrongly finds accesses out of bounds, and stops inlining them.
 */
export const word: DataView = /* @__PURE__ */ new DataView(
  /* @__PURE__ */ new ArrayBuffer(64),
);

export function toBigint(high: number, low: number): bigint {
  word.setUint32(0, high);
  word.setUint32(4, low);
  return word.getBigUint64(0);
}

/** Puts an integer into `word`. Returns false if the format cannot hold it. */
export function loadWord(value: number | bigint): boolean {
  if (typeof value === "bigint") {
    word.setBigUint64(0, value);
    return value >= 0n && value <= 0xffff_ffff_ffff_ffffn;
  }
  word.setUint32(0, value / TWO_TO_32);
  word.setUint32(4, value);
  return Number.isSafeInteger(value) && value >= 0;
}

/** The fault for an integer that `loadWord` refused. */
export function outOfRange(value: number | bigint): EncodeError {
  return {
    kind: "out-of-range",
    message: `${describe(value)} is not an integer from 0 to 2^53-1, ` +
      "or to 2^64-1 as a bigint",
  };
}
