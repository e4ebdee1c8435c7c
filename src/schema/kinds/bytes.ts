import { writeBytes } from "../../wire/write_bytes.ts";
import { asBytes } from "../../core/bytes.ts";
import { BYTES } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

/** A Uint8Array. Decoding gives a view of the input, unless `copy` is set. */
export const bytes: Schema<Uint8Array, Uint8Array | ArrayBufferLike> =
  /* @__PURE__ */ scalar(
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

/** A copy has a buffer of its own, which doubles its cost. */
export function weighBytes(decoding: Decoding): boolean {
  return decoding.weigh(decoding.reader.settings.copy ? 1 : 0);
}
