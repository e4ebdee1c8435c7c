// In a tiny message, passing each byte of a string as an argument beats a window, by 1.05 to 1.6 times.

import { Program } from "./program.ts";

export const LARGEST_TINY_MESSAGE = 64;
const LONGEST_TINY_TEXT = 24;

/** Gives undefined for a string that is long or not ASCII. */
type TinyTextDecoder = (
  source: Uint8Array,
  at: number,
  length: number,
) => string | undefined;

export let decodeTinyText: TinyTextDecoder | undefined;

/** Generates `decodeTinyText`, which has a call for each length. */
export function generateTinyTextDecoder(): void {
  if (decodeTinyText) return;
  const names = Array.from({ length: LONGEST_TINY_TEXT }, (_, i) => `b${i}`);
  const cases = names.map((name, i) => {
    const bytes = names.slice(0, i + 1);
    return `const ${name} = source[at + ${i}];
      if (length === ${i + 1}) return (${
      bytes.join("|")
    }) < 0x80 ? String.fromCharCode(${bytes}) : undefined;`;
  });
  const program = new Program();
  decodeTinyText = program.build<TinyTextDecoder>(
    program.define(
      "source, at, length",
      () => `if (length === 0) return ""; ${cases.join("")}`,
    ),
  );
}
