import { viewRange } from "../core/bytes.ts";

/** Up to this many bytes, a call into the runtime costs more than a loop. */
const SHORT_TEXT = 48;

/** By the size of a sequence, the smallest code point that needs it. */
const SMALLEST_CODE = [0, 0, 0x80, 0x800, 0x10000];

let decoder: TextDecoder | undefined;

/** One array of character codes for each short length, made on first use. */
const codesByLength: number[][] = [];

/** Decodes with U+FFFD in place of what is not UTF-8. */
export function decodeLossy(bytes: Uint8Array): string {
  // A leading U+FEFF is content. `fatal` would be much slower on Deno.
  decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
  try {
    return decoder.decode(bytes);
  } catch {
    // Browsers refuse shared and resizable memory.
    return decoder.decode(new Uint8Array(bytes));
  }
}

/** Decodes `[start, end)`, or returns undefined if that is not UTF-8. */
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  if (end - start <= SHORT_TEXT) return decodeShort(bytes, start, end);
  const view = viewRange(bytes, start, end);
  const text = decodeLossy(view);
  return text.includes("\ufffd") && wasRepaired(text, view) ? undefined : text;
}

function decodeShort(
  bytes: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  const length = end - start;
  const codes = codesOfLength(length);
  let allBits = 0;
  for (let i = 0; i < length; i++) allBits |= codes[i] = bytes[start + i]!;
  return allBits < 0x80
    ? String.fromCharCode.apply(null, codes)
    : decodeCodes(codes);
}

/** Turns UTF-8 bytes into UTF-16 units in place, and those into text. */
function decodeCodes(codes: number[]): string | undefined {
  let units = 0;
  for (let at = 0; at < codes.length;) {
    let code = codes[at++]!;
    if (code >= 0x80) {
      const size = Math.clz32(~(code << 24));
      const next = at + size - 1;
      if (size < 2 || size > 4 || next > codes.length) return;
      for (code &= 0x7f >> size; at < next; at++) {
        if (codes[at]! >> 6 !== 0b10) return;
        code = code << 6 | codes[at]! & 0x3f;
      }
      const isSurrogate = code >= 0xd800 && code < 0xe000;
      if (code < SMALLEST_CODE[size]! || code > 0x10ffff || isSurrogate) return;
      if (code > 0xffff) {
        codes[units++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 | code & 0x3ff;
      }
    }
    codes[units++] = code;
  }
  const exact = codesOfLength(units);
  for (let i = 0; i < units; i++) exact[i] = codes[i]!;
  return String.fromCharCode.apply(null, exact);
}

function codesOfLength(length: number): number[] {
  return codesByLength[length] ??= Array.from({ length }, () => 0);
}

/** True if the text has more U+FFFD than the bytes spell out as EF BF BD. */
function wasRepaired(text: string, bytes: Uint8Array): boolean {
  let surplus = 0;
  // There are at least as many bytes as characters.
  for (let i = 0; i < bytes.length; i++) {
    if (text[i] === "\ufffd") surplus++;
    if (bytes[i] === 0xef && bytes[i + 1] === 0xbf && bytes[i + 2] === 0xbd) {
      surplus--;
    }
  }
  return surplus > 0;
}
