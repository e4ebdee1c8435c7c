import { describe, mustBe } from "../../core/errors.ts";
import { UINT } from "../../core/variant.ts";
import { loadWord, TWO_TO_32, word } from "../../wire/uint64.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { scalar } from "../define.ts";
import type { Encoding } from "../encoding.ts";
import {
  nodeOf,
  type Steps,
  type StoredForm,
  type StoredScalar,
} from "../node.ts";
import { readWord } from "../read_word.ts";
import type { Schema } from "../types.ts";
import { MAX_TIME, timeOf } from "./date.ts";

/** @internal */
type FormFor<T> = T extends number ? "bits" | "bits32" | "cast"
  : T extends bigint ? "cast"
  : T extends Date ? "seconds" | "milliseconds" | "microseconds" | "nanoseconds"
  : never;

/**
 * A `float`, `int`, `i64` or `date` in the form that a cast to uint64 gives in Go
 * or C++: `math.Float64bits(x)`, `uint64(int64(n))` or `uint64(t.UnixMilli())`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Celsius = s.storedAs(s.float, "bits");
 * assertEquals(s.fromVector(Celsius, [0x4035_8000_0000_0000n]), { ok: true, value: 21.5 });
 * ```
 */
export function storedAs<T extends number | bigint | Date, Input>(
  schema: Schema<T, Input>,
  form: FormFor<NoInfer<T>>,
): Schema<T, Input> {
  const { kind, doc } = nodeOf(schema, "storedAs's schema");
  if (doc || !Object.hasOwn(FORMS, kind)) {
    throw new TypeError(
      `storedAs needs a bare float, int, i64 or date, got ${
        doc ? "doc" : kind
      }`,
    );
  }
  const forms = FORMS[kind as StoredScalar];
  const names = Object.keys(forms);
  if (!names.includes(form)) {
    throw new TypeError(
      mustBe(`The form of ${kind}`, names.map(describe).join(" or "), form),
    );
  }
  const { write, read } = forms[form]!;
  return scalar(
    {
      kind: "storedAs",
      scalar: kind as StoredScalar,
      form,
    },
    UINT,
    write,
    read,
  );
}

type FormSteps = Pick<Steps, "write" | "read">;

const FLOAT_64: FormSteps = {
  write(encoding, value) {
    if (typeof value !== "number") return encoding.mismatch("a number", value);
    // Engines differ in the bits of a NaN.
    if (Number.isNaN(value)) {
      return encoding.writer.header(UINT, 0x7ff8_0000, 0);
    }
    word.setFloat64(0, value);
    return writeWord(encoding);
  },
  read: (decoding) => readWord(decoding) < 0 ? FAILED : word.getFloat64(0),
};

const FLOAT_32: FormSteps = {
  write(encoding, value) {
    if (typeof value !== "number") return encoding.mismatch("a number", value);
    if (Number.isNaN(value)) {
      return encoding.writer.header(UINT, 0, 0x7fc0_0000);
    }
    if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      return doesNotFit(encoding, `${value}`, "a float32");
    }
    word.setFloat32(0, value);
    return encoding.writer.header(UINT, 0, word.getInt32(0));
  },
  read(decoding) {
    const start = readWord(decoding);
    if (start < 0) return FAILED;
    return word.getInt32(0) === 0 ? word.getFloat32(4) : decoding.invalid(
      start,
      `integer ${word.getBigUint64(0)}`,
      "is above 2^32-1, so it is not the bits of a float32",
    );
  },
};

const INT: FormSteps = {
  write(encoding, value) {
    if (typeof value !== "number") return encoding.mismatch("a number", value);
    return Number.isSafeInteger(value)
      ? writeCast(encoding, value)
      : encoding.outOfRange(value, "-(2^53-1) to 2^53-1");
  },
  read(decoding) {
    const start = readWord(decoding);
    if (start < 0) return FAILED;
    const value = signedWord();
    if (Number.isSafeInteger(value)) return value;
    return decoding.fail(
      start,
      `int ${word.getBigInt64(0)}`,
      "is beyond ±(2^53-1); i64 can hold it",
      { kind: "overflow", value: word.getBigUint64(0) },
    );
  },
};

const I64: FormSteps = {
  write: (encoding, value) =>
    typeof value === "bigint"
      ? writeBigCast(encoding, value) ||
        encoding.outOfRange(value, "-(2^63) to 2^63-1")
      : encoding.mismatch("a bigint", value),
  read: (decoding) => readWord(decoding) < 0 ? FAILED : word.getBigInt64(0),
};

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
      return start < 0
        ? FAILED
        : dateOf(decoding, start, signedWord() * milliseconds, unit);
    },
  };
}

/** For a unit of which a millisecond has so many. */
function fineTime(unit: string, perMillisecond: bigint): FormSteps {
  return {
    write(encoding, value) {
      const time = timeOf(encoding, value);
      return time !== false &&
        (writeBigCast(encoding, BigInt(time) * perMillisecond) ||
          doesNotFit(
            encoding,
            new Date(time).toISOString(),
            `an int64 of ${unit}`,
          ));
    },
    read(decoding) {
      const start = readWord(decoding);
      if (start < 0) return FAILED;
      const count = word.getBigInt64(0);
      // Division rounds toward zero, which before 1970 is up.
      const floor = count < 0n ? count - perMillisecond + 1n : count;
      return dateOf(decoding, start, Number(floor / perMillisecond), unit);
    },
  };
}

const FORMS: Record<StoredScalar, { [Name in StoredForm]?: FormSteps }> = {
  float: { bits: FLOAT_64, bits32: FLOAT_32 },
  int: { cast: INT },
  i64: { cast: I64 },
  date: {
    seconds: /* @__PURE__ */ coarseTime("seconds", 1000),
    milliseconds: /* @__PURE__ */ coarseTime("milliseconds", 1),
    microseconds: /* @__PURE__ */ fineTime("microseconds", 1000n),
    nanoseconds: /* @__PURE__ */ fineTime("nanoseconds", 1_000_000n),
  },
};

/** `word` still holds the element. */
function dateOf(
  decoding: Decoding,
  start: number,
  time: number,
  unit: string,
): unknown {
  if (Math.abs(time) <= MAX_TIME) return new Date(time);
  return decoding.invalid(
    start,
    `time ${word.getBigInt64(0)} ${unit}`,
    "is beyond the range of a Date",
  );
}

function writeWord({ writer }: Encoding): true {
  return writer.header(UINT, word.getInt32(0), word.getInt32(4));
}

/** Exact for a safe integer, and never a safe integer otherwise. */
function signedWord(): number {
  return word.getInt32(0) * TWO_TO_32 + word.getUint32(4);
}

function writeCast({ writer }: Encoding, value: number): true {
  return writer.header(UINT, Math.floor(value / TWO_TO_32) | 0, value | 0);
}

/** Returns false, with no fault, if an int64 cannot hold the value. */
function writeBigCast(encoding: Encoding, value: bigint): boolean {
  if (BigInt.asIntN(64, value) !== value) return false;
  loadWord(value);
  return writeWord(encoding);
}

function doesNotFit(encoding: Encoding, value: string, type: string): false {
  return encoding.fail({
    kind: "out-of-range",
    message: encoding.survey
      ? `Must fit ${type}`
      : `${value} does not fit ${type}`,
  });
}
