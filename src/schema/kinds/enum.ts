import { describe, mustBe } from "../../core/errors.ts";
import { STRING, UINT } from "../../core/variant.ts";
import { toBigint } from "../../wire/uint64.ts";
import {
  afterIndex,
  positionsOfCodes,
  readCode,
  showCode,
  writeCode,
} from "../codes.ts";
import { scalar } from "../define.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import type { Code, Steps } from "../node.ts";
import type { Schema } from "../types.ts";
import { isObject } from "./record.ts";

export const ONE_OF_THE_CHOICES = "Must be one of the choices";

/**
 * One of the names, as its code. Codes are distinct integers, or distinct strings.
 * With `unknown`, any other code reads as that name.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Level = s.enumOf({ debug: 10, info: 20 });
 * assertEquals(s.toVector(Level, "info"), { ok: true, value: [20n] });
 * ```
 */
export function enumOf<const Name extends string>(
  codes:
    | { readonly [Key in Name]: number }
    | { readonly [Key in Name]: string },
  options?: { unknown?: NoInfer<Name> | undefined },
): Schema<Name, Name>;
/**
 * One of the names, as its position. Add new names at the end only. With
 * `unknown`, a position that a newer schema added reads as that name.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Role = s.enumOf(["guest", "admin"]);
 * assertEquals(s.toVector(Role, "admin"), { ok: true, value: [1n] });
 * ```
 */
export function enumOf<const Name extends string>(
  names: readonly Name[],
  options?: { unknown?: NoInfer<Name> | undefined },
): Schema<Name, Name>;
export function enumOf(
  names: object,
  options?: { unknown?: string | undefined },
): Schema<string, string> {
  const isList = Array.isArray(names);
  if (!isList && !isObject(names)) {
    throw new TypeError(
      mustBe("names", "an array of strings, or an object of codes", names),
    );
  }
  const list: string[] = isList ? [...names] : Object.keys(names);
  const positions = positionsOf(list, "enumOf");
  const unknown = options?.unknown;
  const otherwise = positions.get(unknown) ?? -1;
  if (unknown !== undefined && otherwise < 0) {
    throw new TypeError(mustBe("unknown", "one of the names", unknown));
  }
  const codes: Code[] = isList ? [...list.keys()] : Object.values(names);
  const write: Steps["write"] = (encoding, value) => {
    if (typeof value !== "string") return encoding.mismatch("a string", value);
    const position = positions.get(value);
    return position === undefined
      ? encoding.invalid(
        `${describe(value)} is not a name of the enum`,
        ONE_OF_THE_CHOICES,
      )
      : writeCode(encoding.writer, codes[position]!);
  };
  const shape = { names: Object.freeze([...list]), unknown };
  if (isList) {
    return scalar(
      { kind: "enum", ...shape },
      UINT,
      write,
      (decoding) =>
        list[readChoice(decoding, list.length, "enum position", otherwise)] ??
          FAILED,
    );
  }
  return scalar(
    {
      kind: "codedEnum",
      ...shape,
      codes: Object.freeze([...codes]),
    },
    typeof codes[0] === "string" ? STRING : UINT,
    write,
    nameReader(list, codes, otherwise),
  );
}

/** `otherwise` is the position of the name for an unknown code, or -1. */
function nameReader(
  names: string[],
  codes: Code[],
  otherwise: number,
): Steps["read"] {
  const positions = positionsOfCodes(names, codes);
  return (decoding) => {
    const start = decoding.reader.position;
    const code = readCode(decoding, codes[0]!);
    if (code === FAILED) return FAILED;
    return names[positions.get(code) ?? otherwise] ??
      decoding.invalid(
        afterIndex(decoding, start),
        `enum ${showCode(code)}`,
        "is unknown",
      );
  };
}

/** Reads an integer element that must be below `count`, or returns -1. */
export function readChoice(
  decoding: Decoding,
  count: number,
  subject: string,
  otherwise: number = -1,
): number {
  const start = decoding.integer();
  if (start < 0) return -1;
  const { high, low } = decoding.reader;
  if (high === 0 && low >>> 0 < count) return low;
  if (otherwise >= 0) return otherwise;
  const problem = `is unknown; the schema has 0 to ${count - 1}`;
  decoding.invalid(start, `${subject} ${toBigint(high, low)}`, problem);
  return -1;
}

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
