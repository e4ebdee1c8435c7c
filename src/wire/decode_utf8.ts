import { viewRange } from "../core/bytes.ts";

/** Up to this many bytes, a call into the runtime costs more than a loop. */
export const SHORT_TEXT = 48;

let decoder: TextDecoder | undefined;

/** One array of character codes for each short length, made on first use. */
const codesByLength: number[][] = [];

/** Decodes with U+FFFD in place of what is not UTF-8. */
export function decodeLossy(bytes: Uint8Array): string {
  return decodeNatively(bytes) ??
    // Browsers refuse shared and resizable memory.
    decodeNatively(new Uint8Array(bytes)) ??
    decodeByHand(bytes, 0, bytes.length, true)!;
}

function decodeNatively(bytes: Uint8Array): string | undefined {
  try {
    // A leading U+FEFF is content. `fatal` would be much slower on Deno.
    decoder ??= new TextDecoder("utf-8", { ignoreBOM: true });
    return decoder.decode(bytes);
  } catch {
    // jsdom has no decoder, and one of Safari's stops working after 2 GiB.
    decoder = undefined;
  }
}

/** Decodes `[start, end)`, or returns undefined if that is not UTF-8. */
export function decodeUtf8(
  bytes: Uint8Array,
  start: number,
  end: number,
): string | undefined {
  if (end - start <= SHORT_TEXT) return decodeByHand(bytes, start, end, false);
  const text = decodeLossy(viewRange(bytes, start, end));
  // U+FFFD is either a repair or the text's own.
  return text.includes("\ufffd")
    ? decodeByHand(bytes, start, end, false)
    : text;
}

/** For a few bytes, a loop costs less than a call into the runtime. */
export function decodeShortAscii(
  bytes: Uint8Array,
  start: number,
  end: number,
): string {
  const codes = codesOfLength(end - start);
  for (let i = 0; i < codes.length; i++) codes[i] = bytes[start + i]!;
  return String.fromCharCode.apply(null, codes);
}

/** Repairs as TextDecoder does: one U+FFFD for each sequence that breaks off. */
function decodeByHand(
  bytes: Uint8Array,
  at: number,
  end: number,
  repairs: boolean,
): string | undefined {
  let text = "";
  const units = codesOfLength(Math.min(end - at, SHORT_TEXT + 2));
  let count = 0;
  while (at < end) {
    let code = bytes[at++]!;
    if (code >= 0x80) {
      // These bounds rule out overlong forms, surrogates and codes above U+10FFFF.
      let lowest = code === 0xe0 ? 0xa0 : code === 0xf0 ? 0x90 : 0x80;
      let highest = code === 0xed ? 0x9f : code === 0xf4 ? 0x8f : 0xbf;
      let due = code < 0xc2 || code > 0xf4 ? -1 : Math.clz32(~(code << 25));
      for (code &= 0x3f >> due; due > 0 && at < end; due--, at++) {
        const next = bytes[at]!;
        if (next < lowest || next > highest) break;
        code = code << 6 | next & 0x3f;
        lowest = 0x80;
        highest = 0xbf;
      }
      if (due !== 0) {
        if (!repairs) return;
        code = 0xfffd;
      } else if (code > 0xffff) {
        units[count++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 | code & 0x3ff;
      }
    }
    units[count++] = code;
    if (count > SHORT_TEXT) {
      text += textOf(units, count);
      count = 0;
    }
  }
  return text + textOf(units, count);
}

function textOf(units: number[], count: number): string {
  const codes = codesOfLength(count);
  if (codes !== units) { for (let i = 0; i < count; i++) codes[i] = units[i]!; }
  return String.fromCharCode.apply(null, codes);
}

function codesOfLength(length: number): number[] {
  return codesByLength[length] ??= Array.from({ length }, () => 0);
}
