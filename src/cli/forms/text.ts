// Text as people have it: UTF-8 or UTF-16, with or without a byte-order mark.
// The mark stays in the text, where every parser takes it for white space.

import { Buffer } from "node:buffer";
import { decodeUtf8 } from "../../wire/decode_utf8.ts";
import { sizeFromFirstByte } from "../../wire/varint_layout.ts";

type TextEncoding = "UTF-8" | "UTF-16LE" | "UTF-16BE";

/** Takes text in pieces of any size, and gathers what it finds in `found`. */
export interface TextParser<T> {
  found: T[];
  write(text: string): void;
  end(): void;
  /** Throws an error that says where the parser stands. */
  fail(problem: string): never;
}

/** Yields what a parser finds in each chunk, also in the one where it fails. */
export async function* parseText<T>(
  chunks: AsyncIterable<Uint8Array>,
  parser: TextParser<T>,
): AsyncGenerator<T[]> {
  let encoding: TextEncoding | undefined;
  let rest: Uint8Array = new Uint8Array(0);
  function decodeRest(): void {
    const { text, size } = decodePrefix(
      rest,
      encoding ??= detectEncoding(rest),
    );
    rest = rest.subarray(size);
    parser.write(text);
  }
  const refuse = (): never => parser.fail(`the text is not valid ${encoding}`);

  try {
    for await (const chunk of chunks) {
      rest = Buffer.concat([rest, chunk]);
      if (encoding || rest.length >= 2) decodeRest();
      // Up to three bytes may be a character that the next chunk completes.
      if (rest.length > 3) refuse();
      yield parser.found.splice(0);
    }
    decodeRest();
    if (rest.length > 0) refuse();
    parser.end();
  } finally {
    yield parser.found.splice(0);
  }
}

/** As much of some bytes as is text. */
export function leadingText(bytes: Uint8Array): string {
  return decodePrefix(bytes, detectEncoding(bytes)).text;
}

/** Every form that is read starts with ASCII, so a zero byte means UTF-16 too. */
function detectEncoding([first, second]: Uint8Array): TextEncoding {
  if (first === 0xff && second === 0xfe || second === 0) return "UTF-16LE";
  if (first === 0xfe && second === 0xff || first === 0) return "UTF-16BE";
  return "UTF-8";
}

function decodePrefix(
  bytes: Uint8Array,
  encoding: TextEncoding,
): { text: string; size: number } {
  if (encoding === "UTF-8") return decodeUtf8Prefix(bytes);
  // Lone surrogates stay, to be refused where their element is known.
  const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  if (encoding === "UTF-16BE") units.swap16();
  return { text: units.toString("utf16le"), size: units.length };
}

/** The text before the first byte that is not part of a whole character. */
export function decodeUtf8Prefix(
  bytes: Uint8Array,
): { text: string; size: number } {
  const text = decodeUtf8(bytes, 0, bytes.length);
  if (text !== undefined) return { text, size: bytes.length };
  for (let at = 0;;) {
    const leadingOnes = sizeFromFirstByte(bytes[at]!) - 1;
    const next = Math.min(at + (leadingOnes || 1), bytes.length);
    if (leadingOnes && decodeUtf8(bytes, at, next) === undefined) {
      return { text: decodeUtf8(bytes, 0, at)!, size: at };
    }
    at = next;
  }
}
