/** The digits of 2^53, and of 2^64. */
const LONG_INTEGER = /^-?[1-9]\d{15,19}$/;

/**
 * `JSON.parse`, but an integer of up to 20 digits that it would round becomes a
 * bigint. `longNumbers` is from `measureJson`.
 */
export function parseJson(
  text: string,
  longNumbers: readonly number[],
): unknown {
  if (longNumbers.length === 0) return JSON.parse(text);
  // Each is parsed as a string, behind a mark that no sender can guess.
  const mark = Math.random().toString(36).slice(2).padEnd(8, "-");
  const pieces: string[] = [];
  const beforeColon = /\s*:/y;
  let copied = 0;
  for (let i = 0; i < longNumbers.length; i += 2) {
    const [start, end] = [longNumbers[i]!, longNumbers[i + 1]!];
    const digits = text.slice(start, end);
    beforeColon.lastIndex = end;
    // In the place of a key, quotes would make bad JSON good.
    if (
      !LONG_INTEGER.test(digits) || Number.isSafeInteger(Number(digits)) ||
      beforeColon.test(text)
    ) continue;
    pieces.push(`${text.slice(copied, start)}"${mark}${digits}"`);
    copied = end;
  }
  if (copied === 0) return JSON.parse(text);
  pieces.push(text.slice(copied));
  return JSON.parse(
    pieces.splice(0).join(""),
    (_, value) =>
      typeof value === "string" && value.startsWith(mark)
        ? BigInt(value.slice(mark.length))
        : value,
  );
}

/** Turns the bigints of `parseJson` into what `JSON.parse` gives, in place. */
export function roundBigints(json: unknown): unknown {
  if (typeof json === "bigint") return Number(json);
  if (typeof json !== "object" || !json) return json;
  const container = json as Record<string, unknown>;
  for (const key of Object.keys(container)) {
    container[key] = roundBigints(container[key]);
  }
  return json;
}
