import { UINT } from "../../core/variant.ts";
import { word } from "../../wire/uint64.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import { readWord } from "../read_word.ts";
import type { Schema } from "../types.ts";

/** Any number. The double's bytes are reversed, so round values are short. For Go's `Float64bits`, see `storedAs`. */
export const float: Schema<number> = /* @__PURE__ */ scalar(
  { kind: "float" },
  UINT,
  (encoding, value) => {
    if (typeof value !== "number") return encoding.mismatch("a number", value);
    // Engines differ in the bits of a NaN.
    if (Number.isNaN(value)) return encoding.writer.header(UINT, 0, 0xf87f);
    word.setFloat64(0, value, true);
    return encoding.writer.header(UINT, word.getInt32(0), word.getInt32(4));
  },
  (decoding) => readWord(decoding) < 0 ? FAILED : word.getFloat64(0, true),
);
