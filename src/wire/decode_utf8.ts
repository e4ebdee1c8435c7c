import { viewRange } from "../core/bytes.ts";

let decoder: TextDecoder | undefined;

/** Decodes with U+FFFD in place of what is not UTF-8. */
export function decodeLossy(bytes: Uint8Array): string {
  try {
    return (decoder ??= newDecoder()).decode(bytes);
  } catch {
    // Safari's decoder wears out after 2 GiB, and browsers refuse shared and resizable memory.
    return (decoder = newDecoder()).decode(new Uint8Array(bytes));
  }
}

/** A leading U+FEFF is content. `fatal` would be much slower on Deno. */
function newDecoder(): TextDecoder {
  return new TextDecoder("utf-8", { ignoreBOM: true });
}

/** Decodes `[start, end)`, or returns undefined if that is not UTF-8. */
export function decodeUtf8(
  source: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  const short = end - start <= SHORT_TEXT
    ? decodeShort(source, start, end)
    : undefined;
  if (short !== undefined) return short;
  const bytes = viewRange(source, start, end);
  const text = decodeLossy(bytes);
  // Each U+FFFD is either a repair or the text's own.
  let repairs = 0;
  for (let at = 0; (at = text.indexOf("\ufffd", at) + 1) > 0;) repairs++;
  return repairs === 0 || repairs === countReplacements(bytes)
    ? text
    : undefined;
}

/** How often the bytes hold U+FFFD. */
export function countReplacements(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; (at = bytes.indexOf(0xef, at) + 1) > 0;) {
    if (bytes[at] === 0xbf && bytes[at + 1] === 0xbd) count++;
  }
  return count;
}

/** Up to this many bytes, a call into the runtime costs more than a loop. */
export const SHORT_TEXT = 48;

/** One array of character codes for each short length, made on first use. */
const codesByLength: number[][] = [];

const codesOf = (length: number): number[] =>
  codesByLength[length] ??= Array.from({ length }, () => 0);

export function decodeShortAscii(
  bytes: Uint8Array,
  start: number,
  end: number,
): string {
  const codes = codesOf(end - start);
  for (let i = 0; i < codes.length; i++) codes[i] = bytes[start + i]!;
  return String.fromCharCode.apply(null, codes);
}

/** Gives undefined unless the text is sound. Records with short names that are not ASCII decode 1.5 times as fast. */
function decodeShort(
  bytes: Uint8Array,
  at: number,
  end: number,
): string | undefined {
  const units = codesOf(end - at);
  let count = 0;
  while (at < end) {
    let code = bytes[at++]!;
    if (code >= 0x80) {
      const more = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      if (code < 0xc2 || code > 0xf4 || at + more > end) return;
      code &= 0x3f >> more;
      for (const stop = at + more; at < stop; at++) {
        if (bytes[at]! >> 6 !== 0b10) return;
        code = code << 6 | bytes[at]! & 0x3f;
      }
      // A longer form than the code needs, a surrogate, or no code at all.
      if (code < 1 << 5 * more + 1 || code >> 11 === 0x1b || code > 0x10ffff) {
        return;
      }
      if (code > 0xffff) {
        units[count++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 | code & 0x3ff;
      }
    }
    units[count++] = code;
  }
  const codes = codesOf(count);
  if (codes !== units) { for (let i = 0; i < count; i++) codes[i] = units[i]!; }
  return String.fromCharCode.apply(null, codes);
}
