// Bounds as data: which kinds take which, and when they cannot hold.

import { describe, mustBe } from "../core/errors.ts";
import type { Bounds, Limit, NarrowCast, Shape } from "./node.ts";
import { type Kind, type Range, traitsOf, valueKindOf } from "./traits.ts";

const BOUND_NAMES = ["min", "max", "minLength", "maxLength"] as const;

/** The values or lengths that a kind can have under all these bounds. */
export function rangeOf(kind: Kind, all: readonly Bounds[]): Range {
  let [low, high] = traitsOf(kind).range ?? [0, Infinity];
  for (const { min, max, minLength, maxLength } of all) {
    if ((min ?? minLength ?? low) > low) low = (min ?? minLength)!;
    if ((max ?? maxLength ?? high) < high) high = (max ?? maxLength)!;
  }
  return [low, high];
}

/** What a schema stores of a number, where that is not the number itself. */
export function storedNumber(node: Shape, value: Limit): Limit {
  return node.kind === "storedAs" && node.form === "bits32"
    ? Math.fround(value as number)
    : value;
}

export const NARROW_CASTS: Record<NarrowCast, { min: number; max: number }> = {
  cast32: { min: -0x8000_0000, max: 0x7fff_ffff },
  cast16: { min: -0x8000, max: 0x7fff },
  cast8: { min: -0x80, max: 0x7f },
};

export function isNarrowCast(form: unknown): form is NarrowCast {
  return typeof form === "string" && Object.hasOwn(NARROW_CASTS, form);
}

/** Those that a schema's form has by itself. */
export function boundsOfForm(node: Shape): Bounds {
  return node.kind === "storedAs" && isNarrowCast(node.form)
    ? NARROW_CASTS[node.form]
    : {};
}

/** The same as `rangeOf`, for a schema whose form may narrow its values, or round them and their bounds. */
export function storedRangeOf(node: Shape, all: readonly Bounds[]): Range {
  const [low, high] = rangeOf(valueKindOf(node), [boundsOfForm(node), ...all]);
  return [storedNumber(node, low), storedNumber(node, high)];
}

/** A copy of the bounds that are given, in a fixed order. It throws for what is no bound. */
export function readBounds(bounds: unknown): Bounds {
  if (typeof bounds !== "object" || !bounds) {
    throw new TypeError(mustBe("bounds", "an object", bounds));
  }
  const stray = Object.keys(bounds).find((name) =>
    name !== "message" && !BOUND_NAMES.some((bound) => bound === name)
  );
  if (stray !== undefined) {
    throw new TypeError(
      mustBe("a bound", `one of ${BOUND_NAMES.join(", ")}`, stray),
    );
  }
  const given = BOUND_NAMES.map((
    name,
  ): [string, unknown] => [name, (bounds as Bounds)[name]]).filter((
    [, limit],
  ) => limit !== undefined);
  for (const [name, limit] of given) {
    const isLength = name.endsWith("Length");
    const isSound = isLength
      ? Number.isSafeInteger(limit) && limit as number >= 0
      : typeof limit === "bigint" ||
        typeof limit === "number" && limit === limit;
    if (!isSound) {
      throw new TypeError(
        mustBe(name, isLength ? "an integer >= 0" : "a number", limit),
      );
    }
  }
  return Object.freeze(Object.fromEntries(given));
}

/** Throws unless the bounds suit the kind, and leave it some value. */
export function checkBounds(kind: Kind, all: readonly Bounds[]): void {
  const { measure, range } = traitsOf(kind);
  if (!measure) {
    const isWrapper = ["optional", "nullable", "transform"].includes(kind);
    throw new TypeError(
      `${kind} takes no bounds${
        isWrapper ? "; constrain the schema inside it" : ""
      }`,
    );
  }
  for (const [name, limit] of all.flatMap(Object.entries)) {
    if (name.endsWith("Length") === Boolean(range)) {
      throw new TypeError(`${kind} takes no ${name}`);
    }
    const isExact = typeof limit === "bigint"
      ? kind.endsWith("64")
      : kind === "float" || Number.isSafeInteger(limit);
    if (!isExact) {
      throw new TypeError(
        mustBe(
          `${name} of ${kind}`,
          kind === "float" ? "a number" : "an exact integer",
          limit,
        ),
      );
    }
  }
  const [low, high] = rangeOf(kind, all);
  if (low > high) {
    throw new TypeError(
      `No ${kind} is at least ${describe(low)} and at most ${describe(high)}`,
    );
  }
}

/** A surrogate pair counts once. The text must be well formed. */
export function countCodePoints(text: string): number {
  let count = text.length;
  for (let i = 0; i < text.length; i++) {
    if ((text.charCodeAt(i) & 0xfc00) === 0xdc00) count--;
  }
  return count;
}

/** It counts only if the UTF-16 length, which is from one to two times the count, leaves a doubt. */
export function hasLengthWithin(
  text: string,
  low: number,
  high: number,
): boolean {
  if (text.length <= high && text.length >= 2 * low - 1) return true;
  if (text.length < low || text.length > 2 * high) return false;
  const count = countCodePoints(text);
  return count >= low && count <= high;
}
