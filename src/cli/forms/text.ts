// Text is UTF-8, with or without a byte-order mark.

export const HOW_TO_CONVERT =
  "save it as UTF-8, or convert it, as with iconv -f UTF-16 -t UTF-8";

const LINE_END = 0x0a;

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
  const decoder = new TextDecoder("utf-8", { fatal: true });
  function decode(bytes?: Uint8Array): string {
    try {
      // No text has a zero byte, but UTF-16 does.
      if (!bytes?.includes(0)) {
        return decoder.decode(bytes, { stream: bytes !== undefined });
      }
    } catch {
      // The same fault as a zero byte.
    }
    parser.fail(`the text is not UTF-8; ${HOW_TO_CONVERT}`);
  }
  try {
    for await (const chunk of chunks) {
      // By lines, so that a fault is told with its line, and costs no earlier one.
      for (let start = 0; start < chunk.length;) {
        const end = chunk.indexOf(LINE_END, start) + 1 || chunk.length;
        parser.write(decode(chunk.subarray(start, start = end)));
      }
      yield parser.found.splice(0);
    }
    parser.write(decode());
    parser.end();
  } finally {
    yield parser.found.splice(0);
  }
}
