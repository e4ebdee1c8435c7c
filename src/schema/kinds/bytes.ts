import { writeBytes } from "../../wire/write_bytes.ts";
import { asBytes } from "../../core/bytes.ts";
import { BYTES } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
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
    (decoding) => {
      const { reader } = decoding;
      // A copy has a buffer of its own, which doubles its cost.
      if (!decoding.weigh(reader.settings.copy ? 1 : 0)) return FAILED;
      return decoding.index(BYTES) ? reader.bytes() ?? FAILED : FAILED;
    },
  );
