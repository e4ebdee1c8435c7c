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

/** Takes only sound characters of up to three bytes. Records with short names that are not ASCII decode 1.5 times as fast. */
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
      const isLong = code >= 0xe0;
      if (code < 0xc2 || code >= 0xf0 || at + (isLong ? 2 : 1) > end) return;
      const second = bytes[at++]! ^ 0x80;
      const third = isLong ? bytes[at++]! ^ 0x80 : 0;
      code = isLong
        ? (code & 0xf) << 12 | second << 6 | third
        : (code & 0x1f) << 6 | second;
      const isOverlongOrSurrogate = isLong &&
        (code < 0x800 || code >> 11 === 0x1b);
      if ((second | third) > 0x3f || isOverlongOrSurrogate) return;
    }
    units[count++] = code;
  }
  const codes = codesOf(count);
  if (codes !== units) { for (let i = 0; i < count; i++) codes[i] = units[i]!; }
  return String.fromCharCode.apply(null, codes);
}
