const DIGITS = "0123456789abcdef";

/** So many arguments are safe on any stack. */
const HEX_BLOCK = 2048;

export function toHex(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += HEX_BLOCK) {
    // Joined pieces would be a tree of strings, many times the size.
    const codes: number[] = [];
    for (const byte of bytes.subarray(at, at + HEX_BLOCK)) {
      codes.push(DIGITS.charCodeAt(byte >> 4), DIGITS.charCodeAt(byte & 15));
    }
    text += String.fromCharCode(...codes);
  }
  return text;
}

/** Takes pairs of digits in either case. Gives undefined for anything else. */
export function fromHex(text: string): Uint8Array | undefined {
  if (text.length % 2) return;
  const bytes = new Uint8Array(text.length / 2);
  for (let i = 0; i < bytes.length; i++) {
    const byte = hexDigitOf(text.charCodeAt(2 * i)) << 4 |
      hexDigitOf(text.charCodeAt(2 * i + 1));
    if (byte < 0) return;
    bytes[i] = byte;
  }
  return bytes;
}

/** The value of a hex digit in either case, or -1. */
export function hexDigitOf(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const letter = (code | 0x20) - 0x61;
  return letter >= 0 && letter < 6 ? 10 + letter : -1;
}
