// The integers or strings that stand for the names of an enum, or the cases of a `coded`.

import { describe, mustBe } from "../core/errors.ts";
import { STRING, UINT } from "../core/variant.ts";
import { toBigint, TWO_TO_32 } from "../wire/uint64.ts";
import { shortVarint } from "../wire/varint_layout.ts";
import type { Writer } from "../wire/writer.ts";
import { type Decoding, FAILED, type Failed } from "./decoding.ts";
import type { Code } from "./node.ts";

/** A code comes from the sender, so a message cuts a long one. */
const LONGEST_SHOWN = 100;

export const ONE_OF_THE_CHOICES = "Must be one of the choices";

/** The position of each name. It throws unless there are some, and they are distinct. */
export function positionsOf(
  names: unknown[],
  owner: string,
): Map<unknown, number> {
  const positions = new Map<unknown, number>();
  for (const name of names) {
    if (typeof name !== "string" || positions.has(name)) {
      throw new TypeError(
        mustBe(`a name in ${owner}`, "a unique string", name),
      );
    }
    positions.set(name, positions.size);
  }
  if (names.length === 0) {
    throw new TypeError(`${owner} needs at least one name`);
  }
  return positions;
}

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
    if (!isSound || positions.has(code)) {
      const expected = isSound
        ? "unique"
        : isText
        ? "a well-formed string, as all are if the first is"
        : "a safe integer >= 0, unless all are strings";
      throw new TypeError(
        mustBe(`The code of ${describe(names[i])}`, expected, code),
      );
    }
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
  const { source, position, end } = reader;
  const short = shortVarint(source, position + 1, end);
  if (short >= 0 && source[position] === UINT) {
    reader.position = position + (short < 0x80 ? 2 : 3);
    return short;
  }
  if (decoding.integer() < 0) return FAILED;
  const { high, low } = reader;
  if (high === 0 && low >= 0) return low | 0;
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

/** Reads an integer element that must be below `count`, or returns -1. If it `isOpen`, any other gives `count`. */
export function readChoice(
  decoding: Decoding,
  count: number,
  subject: string,
  isOpen = false,
): number {
  const start = decoding.integer();
  if (start < 0) return -1;
  const { high, low } = decoding.reader;
  if (high === 0 && low >>> 0 < count) return low | 0;
  if (isOpen) return count;
  unknownPosition(decoding, start, `${subject} ${toBigint(high, low)}`, count);
  return -1;
}

export function unknownPosition(
  decoding: Decoding,
  start: number,
  subject: string,
  count: number,
): Failed {
  const problem = `is unknown; the schema has 0 to ${count - 1}`;
  return decoding.invalid(start, subject, problem);
}
