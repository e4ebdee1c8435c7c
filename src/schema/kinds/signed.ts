import { UINT } from "../../core/variant.ts";
import { toBigint, word } from "../../wire/uint64.ts";
import { NARROW_CASTS } from "../bounds.ts";
import { type Decoding, FAILED, type Failed } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import { byForm, type FormSteps } from "../forms.ts";
import type { Schema } from "../types.ts";
import {
  bigintFromZigzag,
  fromZigzag,
  loadSigned,
  readWord,
  signedWord,
  writeCast,
  writeWord,
  writeZigzag,
} from "../word.ts";

const FOR_SENDERS = '"cast" reads uint64(n)';

const COMPACT_INT: FormSteps = {
  write: (encoding, value) =>
    isInt(encoding, value) && writeZigzag(encoding, value),
  read(decoding) {
    const start = decoding.integer();
    if (start < 0) return FAILED;
    const { high, low } = decoding.reader;
    const value = fromZigzag(high, low);
    return Number.isSafeInteger(value) ? value : overflow(
      decoding,
      start,
      bigintFromZigzag(high, low),
      toBigint(high, low),
      'if it is a cast from Go or C++, use int("cast"), and else i64("compact")',
    );
  },
};

const CAST_INT: FormSteps = {
  write: (encoding, value) =>
    isInt(encoding, value) && writeCast(encoding, value),
  read(decoding) {
    const start = readWord(decoding);
    if (start < 0) return FAILED;
    const value = signedWord();
    return Number.isSafeInteger(value) ? value : overflow(
      decoding,
      start,
      word.getBigInt64(0),
      word.getBigUint64(0),
      'i64("cast") can hold it',
    );
  },
};

/** For `uint64(uint16(int16(n)))` and its kin. */
function narrowCast(bits: 32 | 16 | 8): FormSteps {
  const { min, max } = NARROW_CASTS[`cast${bits}`];
  const spare = 32 - bits;
  return {
    write(encoding, value) {
      if (typeof value !== "number") {
        return encoding.mismatch("a number", value);
      }
      return Number.isInteger(value) && value >= min && value <= max
        ? encoding.writer.header(UINT, 0, value << spare >>> spare | 0)
        : encoding.outOfRange(value, `${min} to ${max}`);
    },
    read(decoding) {
      const start = decoding.integer();
      if (start < 0) return FAILED;
      const { high, low } = decoding.reader;
      return high === 0 && low >>> 0 <= max - min
        ? low << spare >> spare
        : decoding.invalid(
          start,
          `integer ${toBigint(high, low)}`,
          `has over ${bits} bits; int("cast") reads uint64(n) of any signed type`,
        );
    },
  };
}

/**
 * A safe integer of either sign. `"cast"` is `uint64(n)` in Go or C++, for a signed `n` of any width.
 * `"cast16"` is `uint64(uint16(n))` for an `int16`, and likewise `"cast32"` and `"cast8"`.
 * `"compact"` is the zigzag form, in which 0, -1 and 1 are 0, 1 and 2.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(s.fromVector(s.int("cast"), [0xffff_ffff_ffff_ffffn]), { ok: true, value: -1 });
 * ```
 */
export const int: (
  form: "compact" | "cast" | "cast32" | "cast16" | "cast8",
) => Schema<number> = /* @__PURE__ */ byForm("int", FOR_SENDERS, {
  compact: COMPACT_INT,
  cast: CAST_INT,
  cast32: /* @__PURE__ */ narrowCast(32),
  cast16: /* @__PURE__ */ narrowCast(16),
  cast8: /* @__PURE__ */ narrowCast(8),
});

const COMPACT_I64: FormSteps = {
  write(encoding, value) {
    if (!loadI64(encoding, value)) return false;
    const high = word.getInt32(0);
    const low = word.getInt32(4);
    const sign = high >> 31;
    return encoding.writer
      .header(UINT, (high << 1 | low >>> 31) ^ sign, low << 1 ^ sign);
  },
  read: (decoding) =>
    decoding.integer() < 0
      ? FAILED
      : bigintFromZigzag(decoding.reader.high, decoding.reader.low),
};

const CAST_I64: FormSteps = {
  write: (encoding, value) => loadI64(encoding, value) && writeWord(encoding),
  read: (decoding) => readWord(decoding) < 0 ? FAILED : word.getBigInt64(0),
};

/** A bigint from -(2^63) to 2^63-1, in the forms `"cast"` and `"compact"` of {@linkcode int}. */
export const i64: (form: "compact" | "cast") => Schema<bigint> =
  /* @__PURE__ */ byForm("i64", FOR_SENDERS, {
    compact: COMPACT_I64,
    cast: CAST_I64,
  });

function isInt(encoding: Encoding, value: unknown): value is number {
  return typeof value === "number"
    ? Number.isSafeInteger(value) ||
      encoding.outOfRange(value, "-(2^53-1) to 2^53-1")
    : encoding.mismatch("a number", value);
}

function loadI64(encoding: Encoding, value: unknown): boolean {
  return typeof value === "bigint"
    ? loadSigned(value) || encoding.outOfRange(value, "-(2^63) to 2^63-1")
    : encoding.mismatch("a bigint", value);
}

function overflow(
  decoding: Decoding,
  start: number,
  signed: bigint,
  value: bigint,
  advice: string,
): Failed {
  const problem = `is beyond ±(2^53-1); ${advice}`;
  return decoding.fail(start, `int ${signed}`, problem, {
    kind: "overflow",
    value,
  });
}
