import { STRING } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

/** A string, as UTF-8. */
export const string: Schema<string> = /* @__PURE__ */ scalar(
  { kind: "string" },
  STRING,
  (encoding, value) =>
    typeof value === "string"
      ? encoding.writer.string(value)
      : encoding.mismatch("a string", value),
  // Never bytes: `decode` refuses `invalidUtf8: "bytes"`.
  (decoding) =>
    decoding.index(STRING)
      ? decoding.reader.string() as string ?? FAILED
      : FAILED,
);
