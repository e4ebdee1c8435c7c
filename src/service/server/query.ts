// The input of a GET.

/** The text of JSON, or the bytes of a message. */
export type Query = string | Uint8Array;

const INPUT = /(?:^|&)(m|json)(?:=([^&]*)|(?=&|$))/g;

/** Returns the input in a URL's query, or what is wrong with it. Other parameters are let be. */
export function readQuery(
  search: string,
  takesJson: boolean,
  needsInput: boolean,
): { query: Query } | string {
  INPUT.lastIndex = 0;
  const [, name, text = ""] = INPUT.exec(search) ?? [];
  if (!name && !needsInput) {
    return { query: takesJson ? "" : new Uint8Array(0) };
  }
  if (!name || name === "json" && !takesJson || INPUT.test(search)) {
    return `The query must have ${takesJson ? "one of m and json" : "m"}, once`;
  }
  if (name === "m") {
    const query = fromBase64Url(text);
    return query
      ? { query }
      : "The parameter m must be base64url without padding";
  }
  try {
    // URLSearchParams would put U+FFFD for what is not UTF-8.
    return { query: decodeURIComponent(text.replaceAll("+", " ")) };
  } catch {
    return "The parameter json must be percent-encoded UTF-8";
  }
}

const ALPHABET =
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/** A query is short, and `atob` took a seventh of a small call's time. */
function fromBase64Url(text: string): Uint8Array | undefined {
  if (text.length % 4 === 1) return;
  const bytes = new Uint8Array(text.length * 3 >> 2);
  for (let i = 0, bits = 0; i < text.length; i++) {
    const digit = ALPHABET.indexOf(text[i]!);
    if (digit < 0) return;
    bits = bits << 6 | digit;
    // Each character but the first of four completes a byte.
    if (i % 4 > 0) bytes[i * 3 >> 2] = bits >> 6 - i % 4 * 2;
  }
  return bytes;
}
