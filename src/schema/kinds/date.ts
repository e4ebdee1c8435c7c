import { classOf } from "../../core/errors.ts";
import { TWO_TO_32, word } from "../../wire/uint64.ts";
import { type Decoding, FAILED, type Failed } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import { nanosecondsOf, withNanoseconds } from "../fine_time.ts";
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

/** The most milliseconds that a Date can be from 1970. */
const MAX_TIME = 8.64e15;

/** Go's zero time is the start of the year 1. In nanoseconds that wraps around, to a moment of 1754. */
const ZERO_TIME = -62_135_596_800_000;
const WRAPPED_ZERO_TIME = -6_795_364_578_871_345_152n;
const WRAPPED_MILLISECOND = -6_795_364_578_872;

const COMPACT: FormSteps = {
  write(encoding, value) {
    const time = timeOf(encoding, value);
    return time !== false && writeZigzag(encoding, time);
  },
  read(decoding) {
    const start = decoding.integer();
    if (start < 0) return FAILED;
    const { high, low } = decoding.reader;
    const time = fromZigzag(high, low);
    return Math.abs(time) <= MAX_TIME
      ? new Date(time)
      : beyondDates(decoding, start, bigintFromZigzag(high, low), "ms");
  },
};

/**
 * A Date. A unit is a cast in Go or C++, such as `uint64(t.UnixMilli())`. Digits below the millisecond
 * are written back as they were read, unless the Date was changed. `"compact"` is an `int("compact")` of milliseconds.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(s.fromVector(s.date("seconds"), [60]), { ok: true, value: new Date(60_000) });
 * ```
 */
export const date: (
  form:
    | "compact"
    | "seconds"
    | "milliseconds"
    | "microseconds"
    | "nanoseconds",
) => Schema<Date> = /* @__PURE__ */ byForm(
  "date",
  'name its unit: "milliseconds" reads UnixMilli()',
  {
    compact: COMPACT,
    seconds: /* @__PURE__ */ coarseTime("seconds", 1000),
    milliseconds: /* @__PURE__ */ coarseTime("milliseconds", 1),
    microseconds: /* @__PURE__ */ fineTime("microseconds", 1000),
    nanoseconds: /* @__PURE__ */ fineTime("nanoseconds", 1),
  },
);

/** For a unit of so many milliseconds, whose counts numbers hold exactly. */
function coarseTime(unit: string, milliseconds: number): FormSteps {
  return {
    write(encoding, value) {
      const time = timeOf(encoding, value);
      return time !== false &&
        writeCast(encoding, Math.floor(time / milliseconds));
    },
    read(decoding) {
      const start = readWord(decoding);
      if (start < 0) return FAILED;
      const time = signedWord() * milliseconds;
      return Math.abs(time) <= MAX_TIME
        ? new Date(time)
        : beyondDates(decoding, start, word.getBigInt64(0), unit);
    },
  };
}

/** For a unit of so many nanoseconds. */
function fineTime(unit: string, nanoseconds: number): FormSteps {
  const perMillisecond = 1_000_000 / nanoseconds;
  const wraps = nanoseconds === 1;
  return {
    write(encoding, value) {
      const time = timeOf(encoding, value);
      if (time === false) return false;
      const rest = Math.floor(nanosecondsOf(value as Date, time) / nanoseconds);
      const count = BigInt(time) * BigInt(perMillisecond) + BigInt(rest);
      const isZero = time === ZERO_TIME && rest === 0;
      // The moment of 1754 would be read back as the year 1.
      const fits = loadSigned(count)
        ? !(wraps && count === WRAPPED_ZERO_TIME)
        : isZero;
      return fits ? writeWord(encoding) : encoding.doesNotFit(
        new Date(time).toISOString(),
        `an int64 of ${unit}`,
      );
    },
    read(decoding) {
      const start = readWord(decoding);
      if (start < 0) return FAILED;
      // A long division of the two halves, each step of which a number holds exactly.
      const high = Math.floor(word.getInt32(0) / perMillisecond);
      const carried = (word.getInt32(0) - high * perMillisecond) * TWO_TO_32 +
        word.getUint32(4);
      const low = Math.floor(carried / perMillisecond);
      const time = high * TWO_TO_32 + low;
      const rest = carried - low * perMillisecond;
      if (
        wraps && time === WRAPPED_MILLISECOND &&
        word.getBigInt64(0) === WRAPPED_ZERO_TIME
      ) return new Date(ZERO_TIME);
      return Math.abs(time) <= MAX_TIME
        ? withNanoseconds(new Date(time), rest * nanoseconds | 0)
        : beyondDates(decoding, start, word.getBigInt64(0), unit);
    },
  };
}

function beyondDates(
  decoding: Decoding,
  start: number,
  count: bigint,
  unit: string,
): Failed {
  const subject = `time ${count} ${unit}`;
  return decoding.invalid(start, subject, "is beyond the range of a Date");
}

/** The milliseconds of a valid Date, or false after a fault. */
function timeOf(encoding: Encoding, value: unknown): number | false {
  if (!(value instanceof Date) && classOf(value) !== "Date") {
    return encoding.mismatch("a Date", value);
  }
  const time = Date.prototype.getTime.call(value);
  return Number.isNaN(time)
    ? encoding.invalid("the Date is invalid", "Must be a valid date")
    : time;
}
