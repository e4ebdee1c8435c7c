import { writeBytes } from "../../wire/write_bytes.ts";
import { asBytes } from "../../core/bytes.ts";
import { BYTES } from "../../core/variant.ts";
import { COPY_WEIGHT } from "../../wire/reader.ts";
import { scalar } from "../define.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

/** A Uint8Array. Decoding gives a copy, unless `copy` is false. */
export const bytes: Schema<
  Uint8Array<ArrayBuffer>,
  Uint8Array | ArrayBufferLike
> = /* @__PURE__ */ scalar(
  { kind: "bytes" },
  BYTES,
  (encoding, value) => {
    const bytes = asBytes(value);
    return bytes
      ? writeBytes(encoding.writer, bytes)
      : encoding.mismatch("bytes", value);
  },
  (decoding) =>
    weighBytes(decoding) && decoding.index(BYTES)
      ? decoding.reader.bytes() ?? FAILED
      : FAILED,
);

export function weighBytes(decoding: Decoding): boolean {
  return decoding.weigh(decoding.settings.copy ? COPY_WEIGHT : 0);
}
