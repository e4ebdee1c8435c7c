// Names what a platform may have done to a message on its way. A hint shows none of the bytes.

import { fromBase64 } from "../core/base64.ts";
import { BYTES } from "../core/variant.ts";
import { countReplacements } from "../wire/decode_utf8.ts";
import { sizeFromFirstByte } from "../wire/varint_layout.ts";

/** How much of a body decides what it looks like. */
const SAMPLE_BYTES = 64;

/** Ends the message of an error about these bytes with its likely cause, if one shows. */
export function addHint(error: { message: string }, bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, SAMPLE_BYTES));
  if (isVectorInBase64(start)) {
    error.message += "; the body looks like base64, so decode that first";
  } else if (/^(\xef\xbb\xbf)?\s*[[{"][\s -\xff]+$/.test(start)) {
    // No vector matches, since each has an index of 0, 1 or 2 near its start.
    error.message += "; the body looks like JSON, so send the bytes themselves";
  } else if (countReplacements(bytes) > 0) {
    error.message +=
      "; the body holds U+FFFD, so it may have been read as text on its way";
  }
}

function isVectorInBase64(text: string): boolean {
  // Sixteen digits hold any count and the first index.
  const bytes = fromBase64(text.replace(/\s/g, "").slice(0, 16));
  if (!bytes?.length) return false;
  const index = bytes[sizeFromFirstByte(bytes[0]!)];
  return index === undefined ? bytes[0] === 0 : index <= BYTES;
}
