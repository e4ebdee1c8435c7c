import { UINT } from "../../core/variant.ts";
import { readChoice } from "../codes.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

/** A boolean, as the integer 0 or 1. */
export const bool: Schema<boolean> = /* @__PURE__ */ scalar(
  { kind: "bool" },
  UINT,
  (encoding, value) =>
    typeof value === "boolean"
      ? encoding.writer.header(UINT, 0, value ? 1 : 0)
      : encoding.mismatch("a boolean", value),
  (decoding) => {
    const position = readChoice(decoding, 2, "bool");
    return position < 0 ? FAILED : position === 1;
  },
);
