import { describe, mustBe } from "../../core/errors.ts";
import { UINT } from "../../core/variant.ts";
import { toBigint } from "../../wire/uint64.ts";
import { scalar } from "../define.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import type { Schema } from "../types.ts";

export const ONE_OF_THE_CHOICES = "Must be one of the choices";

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
): Schema<Name, Name> {
  if (!Array.isArray(names)) {
    throw new TypeError(mustBe("names", "an array of strings", names));
  }
  const list: Name[] = [...names];
  const positions = positionsOf(list, "enumOf");
  const unknown = options?.unknown;
  const otherwise = positions.get(unknown) ?? -1;
  if (unknown !== undefined && otherwise < 0) {
    throw new TypeError(mustBe("unknown", "one of the names", unknown));
  }
  return scalar(
    { kind: "enum", names: Object.freeze([...list]), unknown },
    UINT,
    (encoding, value) => {
      if (typeof value !== "string") {
        return encoding.mismatch("a string", value);
      }
      const position = positions.get(value);
      return position === undefined
        ? encoding.invalid(
          `${describe(value)} is not a name of the enum`,
          ONE_OF_THE_CHOICES,
        )
        : encoding.writer.header(UINT, 0, position);
    },
    (decoding) =>
      list[readChoice(decoding, list.length, "enum position", otherwise)] ??
        FAILED,
  );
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
