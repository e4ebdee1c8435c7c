import { writeBytesHeader } from "../../wire/write_bytes.ts";
import { countBytes } from "../../core/errors.ts";
import { BYTES } from "../../core/variant.ts";
import { shortestSize } from "../../wire/varint_layout.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

/** Booleans, as a count and then 8 to a byte, lowest bit first. */
export const bits: Schema<boolean[], readonly boolean[]> =
  /* @__PURE__ */ scalar({ kind: "bits" }, BYTES, (encoding, value) => {
    if (!Array.isArray(value)) return encoding.mismatch("an array", value);
    const { writer } = encoding;
    const count = value.length;
    writeBytesHeader(writer, shortestSize(0, count) + Math.ceil(count / 8));
    writer.count(count);
    for (let i = 0, byte = 0; i < count; i++) {
      const bit: unknown = value[i];
      if (typeof bit !== "boolean") {
        encoding.mismatch("a boolean", bit);
        return encoding.within(0, i);
      }
      if (bit) byte |= 1 << i % 8;
      if (i % 8 === 7 || i === count - 1) {
        writer.reserve(1)[writer.position++] = byte;
        byte = 0;
      }
    }
    return true;
  }, (decoding) => {
    const { reader } = decoding;
    const outerEnd = reader.end;
    // Each bit becomes an array slot, so it counts as an element.
    const count = decoding.enterPayload() ? decoding.count() : -1;
    if (count < 0) return FAILED;
    const { source, position: start, end } = reader;
    const size = Math.ceil(count / 8);
    if (end - start !== size) {
      const problem = `take ${countBytes(end - start)}, expected ${size}`;
      return decoding.invalid(start, `${count} bits`, problem);
    }
    if (count % 8 && source[end - 1]! >> count % 8) {
      return decoding.invalid(end - 1, "padding of the bits", "is not 0");
    }
    const value: boolean[] = new Array(count);
    for (let i = 0; i < count; i++) {
      value[i] = (source[start + (i >>> 3)]! >> i % 8 & 1) === 1;
    }
    reader.position = end;
    reader.end = outerEnd;
    return value;
  });
