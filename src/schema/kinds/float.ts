import { UINT } from "../../core/variant.ts";
import { word } from "../../wire/uint64.ts";
import { FAILED } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import { byForm, type FormSteps } from "../forms.ts";
import type { Schema } from "../types.ts";
import { readWord, writeWord } from "../word.ts";

const COMPACT: FormSteps = {
  write(encoding, value) {
    if (!isComparable(value)) return writeNaN(encoding, value, 0, 0xf87f);
    word.setFloat64(0, value, true);
    return writeWord(encoding);
  },
  read: (decoding) =>
    readWord(decoding) < 0 ? FAILED : word.getFloat64(0, true),
};

const BITS: FormSteps = {
  write(encoding, value) {
    if (!isComparable(value)) return writeNaN(encoding, value, 0x7ff8_0000, 0);
    word.setFloat64(0, value);
    return writeWord(encoding);
  },
  read: (decoding) => readWord(decoding) < 0 ? FAILED : word.getFloat64(0),
};

const BITS_32: FormSteps = {
  write(encoding, value) {
    if (!isComparable(value)) return writeNaN(encoding, value, 0, 0x7fc0_0000);
    if (Number.isFinite(value) && !Number.isFinite(Math.fround(value))) {
      return encoding.doesNotFit(`${value}`, "a float32");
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

/**
 * Any number. `"bits"` is Go's `math.Float64bits(x)`, and `"bits32"` its `Float32bits`.
 * `"compact"` is the double with its bytes reversed, so that round values are short.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(s.fromVector(s.float("bits"), [0x4035_8000_0000_0000n]), { ok: true, value: 21.5 });
 * ```
 */
export const float: (form: "compact" | "bits" | "bits32") => Schema<number> =
  /* @__PURE__ */ byForm(
    "float",
    '"bits" reads Float64bits and "bits32" Float32bits',
    { compact: COMPACT, bits: BITS, bits32: BITS_32 },
  );

function isComparable(value: unknown): value is number {
  return typeof value === "number" && value === value;
}

/** Engines differ in the bits of a NaN, so each form has fixed ones. */
function writeNaN(
  encoding: Encoding,
  value: unknown,
  high: number,
  low: number,
): boolean {
  if (typeof value !== "number") return encoding.mismatch("a number", value);
  // It is what a blank field of a form gives.
  return encoding.isValidating
    ? encoding.invalid("Must be a number")
    : encoding.writer.header(UINT, high, low);
}
