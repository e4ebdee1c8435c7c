import { hexDigitOf } from "../../core/hex.ts";
import { writeBytesHeader } from "../../wire/write_bytes.ts";
import { countBytes, describe } from "../../core/errors.ts";
import { BYTES } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

const PATTERN = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
const SIZE = 16;
const DIGITS = "0123456789abcdef";

/** A UUID in its usual form, as 16 bytes. It is read in lower case. */
export const uuid: Schema<string> = /* @__PURE__ */ scalar(
  { kind: "uuid" },
  BYTES,
  (encoding, value) => {
    if (typeof value !== "string") return encoding.mismatch("a string", value);
    const { writer } = encoding;
    writeBytesHeader(writer, SIZE);
    const buffer = writer.reserve(SIZE);
    let isSound = value.length === PATTERN.length;
    for (let i = 0; isSound && i < PATTERN.length; i += 2) {
      if (PATTERN[i] === "-") isSound = value[i++] === "-";
      const byte = hexDigitOf(value.charCodeAt(i)) << 4 |
        hexDigitOf(value.charCodeAt(i + 1));
      buffer[writer.position++] = byte;
      isSound &&= byte >= 0;
    }
    return isSound ||
      encoding.invalid(
        `${describe(value)} is not a UUID, as ${PATTERN}`,
        "Must be a UUID",
      );
  },
  (decoding) => {
    let at = decoding.payload();
    if (at < 0) return FAILED;
    const { source, position: end } = decoding.reader;
    if (end - at !== SIZE) {
      return decoding.invalid(
        at,
        `uuid of ${countBytes(end - at)}`,
        `should have ${SIZE}`,
      );
    }
    // Joined pieces would be a tree of strings, many times the size.
    const codes: number[] = [];
    for (; at < end; at++) {
      if (PATTERN[codes.length] === "-") codes.push(0x2d);
      codes.push(
        DIGITS.charCodeAt(source[at]! >> 4),
        DIGITS.charCodeAt(source[at]! & 15),
      );
    }
    return String.fromCharCode.apply(null, codes);
  },
);
