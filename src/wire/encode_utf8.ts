import type { EncodeError } from "../core/errors.ts";

/**
 * Encodes text, given 3 bytes of room per UTF-16 unit. Returns the end, or -1
 * for a lone surrogate.
 */
export function putText(
  target: Uint8Array,
  at: number,
  text: string,
): number {
  for (let i = 0, length = text.length; i < length; i++) {
    let code = text.charCodeAt(i);
    if (code < 0x80) {
      target[at++] = code;
      continue;
    }
    if (code < 0x800) {
      target[at++] = 0xc0 | code >> 6;
    } else {
      if (code >> 11 !== 0xd800 >> 11) {
        target[at++] = 0xe0 | code >> 12;
      } else {
        code = text.codePointAt(i++)!;
        if (code < 0x10000) return -1;
        target[at++] = 0xf0 | code >> 18;
        target[at++] = 0x80 | code >> 12 & 0x3f;
      }
      target[at++] = 0x80 | code >> 6 & 0x3f;
    }
    target[at++] = 0x80 | code & 0x3f;
  }
  return at;
}

/** The fault for text that UTF-8 cannot hold. */
export function loneSurrogate(text: string): EncodeError {
  // No regular expression: compiling one on a full stack aborts Node 20.
  let position = 0;
  for (const char of text) {
    if (char.codePointAt(0)! >> 11 === 0xd800 >> 11) break;
    position += char.length;
  }
  return {
    kind: "invalid-string",
    message: `string has a lone surrogate at position ${position}`,
  };
}
