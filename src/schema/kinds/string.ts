import { STRING } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../input.ts";
import type { Schema } from "../types.ts";

/** A string, as UTF-8. */
export const string: Schema<string> = /* @__PURE__ */ scalar(
  { kind: "string" },
  STRING,
  (output, value) =>
    typeof value === "string"
      ? output.writer.string(value)
      : output.mismatch("a string", value),
  // Never bytes: `decode` refuses `invalidUtf8: "bytes"`.
  (input) =>
    input.index(STRING) ? input.reader.string() as string ?? FAILED : FAILED,
);
