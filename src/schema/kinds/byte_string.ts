import { asBytes } from "../../core/bytes.ts";
import { STRING } from "../../core/variant.ts";
import { writeBytes } from "../../wire/write_bytes.ts";
import { FAILED } from "../decoding.ts";
import { define } from "../define.ts";
import type { Layout } from "../layout.ts";
import type { Schema } from "../types.ts";
import { weighBytes } from "./bytes.ts";

const LAYOUT: Layout = {
  index: STRING,
  form: "scalar",
  holdsNull: false,
  isRawText: true,
};

/**
 * A Uint8Array, as a string whose bytes need not be UTF-8, as those of Go and C++
 * need not. Decoding gives a copy, unless `copy` is false.
 */
export const byteString: Schema<
  Uint8Array<ArrayBuffer>,
  Uint8Array | ArrayBufferLike
> = /* @__PURE__ */ define({ kind: "byteString" }, {
  layout: () => LAYOUT,
  write(encoding, value) {
    const bytes = asBytes(value);
    if (!bytes) return encoding.mismatch("bytes", value);
    const { writer } = encoding;
    const start = writer.position;
    if (!writeBytes(writer, bytes)) return false;
    // Only its index tells a string from bytes.
    writer.buffer[start] = STRING;
    return true;
  },
  read: (decoding) =>
    weighBytes(decoding) && decoding.index(STRING)
      ? decoding.reader.bytes() ?? FAILED
      : FAILED,
});
