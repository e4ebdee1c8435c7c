export interface JsonSize {
  /** The items of its arrays and the members of its objects. */
  values: number;
  depth: number;
  /** Its keys and containers, which take memory beyond their values. */
  weight: number;
  /** True if parsing would give an infinity. */
  hasHugeNumber: boolean;
  /** The start and the end of each integer that is long enough to be rounded. */
  longNumbers: number[];
}

const MOST_SAFE_DIGITS = 15;

/** No shorter number without an exponent is beyond a float. */
const LONGEST_SURE_NUMBER = 300;

/** Measures JSON text without building it. What is not JSON gets some measure too. */
export function measureJson(text: string): JsonSize {
  const size: JsonSize = {
    values: 0,
    depth: 0,
    weight: 0,
    hasHugeNumber: false,
    longNumbers: [],
  };
  let depth = 0;
  let isFirst = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at]!;
    if (char <= " ") continue;
    if (char === "]" || char === "}") depth--;
    else if (isFirst || char === ",") size.values++;
    isFirst = char === "[" || char === "{";
    if (isFirst) size.depth = Math.max(size.depth, ++depth);
    if (isFirst || char === ":") size.weight++;
    if (char === '"') {
      for (at++; at < text.length && text[at] !== '"'; at++) {
        if (text[at] === "\\") at++;
      }
    } else if (char >= "0" && char <= "9") {
      const start = at;
      let hasExponent = false;
      let isInteger = true;
      for (; at + 1 < text.length && isInNumber(text[at + 1]!); at++) {
        hasExponent ||= text[at + 1]! > "9";
        isInteger &&= text[at + 1] !== ".";
      }
      if (isInteger && !hasExponent && at + 1 - start > MOST_SAFE_DIGITS) {
        size.longNumbers.push(
          text[start - 1] === "-" ? start - 1 : start,
          at + 1,
        );
      }
      if (hasExponent || at - start > LONGEST_SURE_NUMBER) {
        size.hasHugeNumber ||= Number(text.slice(start, at + 1)) === Infinity;
      }
    }
  }
  return size;
}

export const READ_AS_STRING =
  "has an integer whose digits a number would change; read the field as a string";

/** The first of the `longNumbers` of sound JSON that a number would change. */
export function changedIntegerIn(
  text: string,
  longNumbers: readonly number[],
): bigint | undefined {
  for (let i = 0; i < longNumbers.length; i += 2) {
    const digits = text.slice(longNumbers[i], longNumbers[i + 1]);
    if (!survivesAsNumber(digits)) return BigInt(digits);
  }
}

/** True if the nearest number is printed with the same digits, as all are that JavaScript wrote. */
export function survivesAsNumber(digits: string): boolean {
  const printed = Number(digits).toExponential().replace(/\.|e.*/g, "");
  return printed.padEnd(digits.length, "0") === digits;
}

function isInNumber(char: string): boolean {
  return char >= "0" && char <= "9" || char === "." || char === "e" ||
    char === "E" || char === "+" || char === "-";
}
