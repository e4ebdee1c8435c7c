// Names what a platform may have done to a message on its way. A hint shows none of the bytes.

import { fromBase64 } from "../core/base64.ts";
import { BYTES } from "../core/variant.ts";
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
  } else if (holdsReplacement(bytes)) {
    error.message +=
      "; the body holds U+FFFD, so it may have been read as text on its way";
  }
}

function isVectorInBase64(text: string): boolean {
  const digits = text.replace(/\s|=+\s*$/g, "");
  // The sample may end anywhere, and a lone last digit is no byte.
  const bytes = fromBase64(
    digits.length % 4 === 1 ? digits.slice(0, -1) : digits,
  );
  if (!bytes?.length) return false;
  const index = bytes[sizeFromFirstByte(bytes[0]!)];
  return index === undefined ? bytes[0] === 0 : index <= BYTES;
}

function holdsReplacement(bytes: Uint8Array): boolean {
  for (let at = 0; (at = bytes.indexOf(0xef, at) + 1) > 0;) {
    if (bytes[at] === 0xbf && bytes[at + 1] === 0xbd) return true;
  }
  return false;
}
