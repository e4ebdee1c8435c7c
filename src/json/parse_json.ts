/** The digits of 2^53, and the most that every number below the largest float has. */
const LONG_INTEGER = /^-?[1-9]\d{15,308}$/;

const BATCH = 1024;

/**
 * `JSON.parse`, but an integer that it would round becomes a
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
  let marked = "";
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
    // Joined in batches, since each piece takes many times its length.
    if (
      pieces.push(`${text.slice(copied, start)}"${mark}${digits}"`) === BATCH
    ) marked += pieces.splice(0).join("");
    copied = end;
  }
  if (copied === 0) return JSON.parse(text);
  return replaceLeaves(
    JSON.parse(marked + pieces.join("") + text.slice(copied)),
    (leaf) =>
      typeof leaf === "string" && leaf.startsWith(mark)
        ? BigInt(leaf.slice(mark.length))
        : leaf,
  );
}

/** Turns the bigints of `parseJson` into what `JSON.parse` gives, in place, unless one `stays`. */
export function roundBigints(
  json: unknown,
  stays?: (integer: bigint) => boolean,
): unknown {
  return replaceLeaves(
    json,
    (leaf) => typeof leaf === "bigint" && !stays?.(leaf) ? Number(leaf) : leaf,
  );
}

/** A reviver would need far more memory, and a stack as deep as the JSON. */
function replaceLeaves(
  json: unknown,
  replace: (leaf: unknown) => unknown,
): unknown {
  if (typeof json !== "object" || !json) return replace(json);
  const pending = [json as Record<string, unknown>];
  for (let container; (container = pending.pop());) {
    for (
      const key of Array.isArray(container)
        ? container.keys()
        : Object.keys(container)
    ) {
      const value = container[key];
      if (typeof value === "object" && value) {
        pending.push(value as Record<string, unknown>);
      } else container[key] = replace(value);
    }
  }
  return json;
}
