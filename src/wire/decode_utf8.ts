import { viewRange } from "../core/bytes.ts";

/** Up to this many bytes, a call into the runtime costs more than a loop. */
const SHORT_TEXT = 48;

/** More arguments than this might overflow the stack. */
const MOST_ARGUMENTS = 4096;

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
    : decodeByHand(bytes, start, end, false);
}

/** Repairs as TextDecoder does: one U+FFFD for each sequence that breaks off. */
function decodeByHand(
  bytes: Uint8Array,
  at: number,
  end: number,
  repairs: boolean,
): string | undefined {
  let text = "";
  let units: number[] = [];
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
        units.push(0xd7c0 + (code >> 10));
        code = 0xdc00 | code & 0x3ff;
      }
    }
    if (units.push(code) >= MOST_ARGUMENTS) {
      text += String.fromCharCode.apply(null, units);
      units = [];
    }
  }
  return text + String.fromCharCode.apply(null, units);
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
