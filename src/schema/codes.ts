// The integers or strings that stand for the names of an enum, or the cases of a `coded`.

import { describe, mustBe } from "../core/errors.ts";
import { STRING } from "../core/variant.ts";
import { toBigint, TWO_TO_32 } from "../wire/uint64.ts";
import type { Writer } from "../wire/writer.ts";
import { type Decoding, FAILED, type Failed } from "./decoding.ts";
import type { Code } from "./node.ts";

/** A code comes from the sender, so a message cuts a long one. */
const LONGEST_SHOWN = 100;

/** The position of each code. It throws unless they are distinct, and all of one type. */
export function positionsOfCodes(
  names: readonly string[],
  codes: readonly unknown[],
): Map<unknown, number> {
  const positions = new Map<unknown, number>();
  const isText = typeof codes[0] === "string";
  for (const [i, code] of codes.entries()) {
    const isSound = isText
      ? typeof code === "string" && !/\p{Cs}/u.test(code)
      : Number.isSafeInteger(code) && code as number >= 0 &&
        !Object.is(code, -0);
    const role = `The code of ${describe(names[i])}`;
    if (!isSound) {
      throw new TypeError(
        mustBe(
          role,
          isText
            ? "a well-formed string, as all are if the first is"
            : "a safe integer >= 0, unless all are strings",
          code,
        ),
      );
    }
    if (positions.has(code)) throw new TypeError(mustBe(role, "unique", code));
    positions.set(code, i);
  }
  return positions;
}

export function writeCode(writer: Writer, code: Code): boolean {
  return typeof code === "string" ? writer.string(code) : writer.integer(code);
}

/** Reads a code of the same type as `sample`. One that no number holds comes as a bigint. */
export function readCode(
  decoding: Decoding,
  sample: Code,
): Code | bigint | Failed {
  const { reader } = decoding;
  if (typeof sample === "string") {
    return decoding.index(STRING)
      ? reader.string() as string ?? FAILED
      : FAILED;
  }
  if (decoding.integer() < 0) return FAILED;
  const { high, low } = reader;
  if (high === 0 && low >= 0) return low;
  return high >>> 21 === 0
    ? high * TWO_TO_32 + (low >>> 0)
    : toBigint(high, low);
}

/** Where the value of the element at `start` begins, which is after its index. */
export function afterIndex({ reader }: Decoding, start: number): number {
  reader.position = start;
  reader.index();
  return reader.position;
}

export function showCode(code: Code | bigint): string {
  return `code ${
    typeof code === "string"
      ? JSON.stringify(code.slice(0, LONGEST_SHOWN))
      : code
  }`;
}
