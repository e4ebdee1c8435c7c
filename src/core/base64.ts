/** So many arguments are safe on any stack. A multiple of 3 needs no padding. */
const BASE64_BLOCK = 3072;

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += BASE64_BLOCK) {
    text += btoa(String.fromCharCode(...bytes.subarray(at, at + BASE64_BLOCK)));
  }
  return text;
}

/** Takes either alphabet, padded or not. Gives undefined for anything else. */
export function fromBase64(text: unknown): Uint8Array | undefined {
  if (typeof text !== "string") return;
  let binary: string;
  try {
    binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  } catch {
    return;
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
