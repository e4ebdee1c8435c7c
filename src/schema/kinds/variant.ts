import { asBytes } from "../../core/bytes.ts";
import { BYTES, STRING, UINT, type Variant } from "../../core/variant.ts";
import { outOfRange, toBigint } from "../../wire/uint64.ts";
import { writeBytes } from "../../wire/write_bytes.ts";
import { FAILED } from "../decoding.ts";
import { scalar } from "../define.ts";
import type { Schema } from "../types.ts";
import { weighBytes } from "./bytes.ts";

const ANY_INDEX = -1;

/**
 * Any one element: a bigint, a string or a Uint8Array. Writing takes what `pack`
 * takes as an element. It cannot be optional, nullable, retired or a key.
 */
export const variant: Schema<
  Variant<"bigint", ArrayBuffer>,
  Variant | number | ArrayBufferLike
> = /* @__PURE__ */ scalar(
  { kind: "variant" },
  ANY_INDEX,
  (encoding, value) => {
    const { writer } = encoding;
    if (typeof value === "string") return writer.string(value);
    if (typeof value === "number" || typeof value === "bigint") {
      return writer.integer(value) || encoding.fail(outOfRange(value));
    }
    const bytes = asBytes(value);
    return bytes
      ? writeBytes(writer, bytes)
      : encoding.mismatch("an integer, a string or bytes", value);
  },
  (decoding) => {
    const { reader } = decoding;
    const index = reader.index();
    if (index === UINT) {
      return reader.varint("integer")
        ? toBigint(reader.high, reader.low)
        : FAILED;
    }
    if (index === STRING) return reader.string() ?? FAILED;
    return index === BYTES && weighBytes(decoding)
      ? reader.bytes() ?? FAILED
      : FAILED;
  },
);
