import {
  boundsOfForm,
  checkBounds,
  countCodePoints,
  hasLengthWithin,
  readBounds,
  storedNumber,
  storedRangeOf,
} from "../bounds.ts";
import { type Decoding, FAILED, peekCount } from "../decoding.ts";
import { define, readMessageOption } from "../define.ts";
import {
  beneath,
  type Bounds,
  isBehindLazy,
  type Limit,
  liveNodeOf,
  type Node,
} from "../node.ts";
import { type Kind, traitsOf, valueKindOf } from "../traits.ts";
import type { Schema } from "../types.ts";

/** @internal */
type BoundsFor<T> = T extends number
  ? { readonly min?: number | undefined; readonly max?: number | undefined }
  : T extends bigint ? {
      readonly min?: bigint | number | undefined;
      readonly max?: bigint | number | undefined;
    }
  : {
    readonly minLength?: number | undefined;
    readonly maxLength?: number | undefined;
  };

/**
 * A schema with inclusive bounds, which hold in both directions: `min` and `max`
 * for a number, `minLength` and `maxLength` for a string, bytes or a collection.
 * Unlike a `refine`, they reach descriptions, JSON Schema, Go and C++. A `message`
 * replaces our words for a value outside them.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Name = s.constrain(s.string, { minLength: 1, maxLength: 80 });
 * assertEquals([s.encode(Name, "tea").ok, s.encode(Name, "").ok], [true, false]);
 * ```
 */
function constrain<T extends number | bigint | string | object, Input>(
  schema: Schema<T, Input>,
  bounds: BoundsFor<NoInfer<T>> & { readonly message?: string | undefined },
): Schema<T, Input> {
  const inner = liveNodeOf(schema, "constrain's schema");
  const own = readBounds(bounds);
  const message = readMessageOption(bounds.message);
  let known: Rule | undefined;
  // A lazy schema can be checked only once it is defined.
  const rule = (): Rule => known ??= ruleOf(inner, own);
  if (!isBehindLazy(inner)) rule();
  return define({ kind: "constrain", inner, bounds: own, message }, {
    layout: () => rule() && inner.layout(),
    write(encoding, value) {
      const { isCollection, objectionTo } = rule();
      // The inner step first, so that only values of its type are measured.
      if (!inner.write(encoding, value)) return false;
      const objection = objectionTo(
        isCollection ? sizeOf(value as object, known!.kind) : value,
      );
      if (!objection) return true;
      const { subject, problem, advice } = objection;
      return encoding.survey
        ? encoding.survey.note({ reason: message || advice, path: [] })
        : encoding.invalid(message || `${subject} ${problem}`);
    },
    read(decoding) {
      const { kind, isCollection, objectionTo } = rule();
      const start = decoding.reader.position;
      const value = isCollection
        ? peekSize(decoding, kind)
        : inner.read(decoding);
      if (value === FAILED) return FAILED;
      const objection = value !== undefined && objectionTo(value);
      if (!objection) return isCollection ? inner.read(decoding) : value;
      return message
        ? decoding.invalid(start, "value", `is refused: ${message}`)
        : decoding.invalid(start, objection.subject, objection.problem);
    },
  });
}

interface Rule {
  kind: Kind;
  isCollection: boolean;
  /** Takes a number, a string, bytes or the size of a collection. */
  objectionTo(value: unknown): Breach | undefined;
}

/** A bound that does not hold, in words for an error and for a form. */
interface Breach {
  subject: string;
  problem: string;
  advice: string;
}

function ruleOf(inner: Node, own: Bounds): Rule {
  inner.layout();
  const bounds = [own];
  const core = beneath(inner, (node) => {
    if (node.kind === "constrain") bounds.push(node.bounds);
    return ["lazy", "constrain", "refine"].includes(node.kind);
  });
  const kind = valueKindOf(core);
  checkBounds(kind, [...bounds, boundsOfForm(core)]);
  const [low, high] = storedRangeOf(core, [own]);
  const isNumber = own.min !== undefined || own.max !== undefined;
  const isEmpty = Object.keys(own).length === 0;

  function objectionTo(value: unknown): Breach | undefined {
    if (
      isEmpty ||
      typeof value === "string" &&
        hasLengthWithin(value, low as number, high as number)
    ) return;
    const measure = typeof value === "string"
      ? countCodePoints(value)
      : typeof value === "object"
      ? (value as Uint8Array).byteLength
      : storedNumber(core, value as Limit);
    if (measure >= low && measure <= high) return;
    // NaN is neither below nor above, and fails whichever bound there is.
    const isBelow = measure < low ||
      measure !== measure && own.min !== undefined;
    const limit = isBelow ? low : high;
    const bound = `${isBelow ? "min" : "max"}${isNumber ? "" : "Length"}`;
    const breach = measure !== measure
      ? "fails"
      : isBelow
      ? "is below"
      : "is above";
    const amount = `at ${isBelow ? "least" : "most"} ${limit}`;
    const unit = kind === "string"
      ? "character"
      : traitsOf(kind).measure === "bytes"
      ? "byte"
      : "item";
    return {
      subject: `${isNumber ? "value" : "length"} ${measure}`,
      problem: `${breach} ${bound} (${limit})`,
      advice: isNumber
        ? `Must be ${amount}`
        : `Must have ${amount} ${unit}${limit === 1 ? "" : "s"}`,
    };
  }
  return { kind, isCollection: core.layout().form === "vector", objectionTo };
}

function sizeOf(value: object, kind: Kind): number {
  if (kind === "dict") return Object.keys(value).length;
  return kind === "array"
    ? (value as unknown[]).length
    : (value as Set<unknown>).size;
}

/** The size of the collection that comes next, so that one too long is never built. A map with an odd count has none. */
function peekSize(
  decoding: Decoding,
  kind: Kind,
): number | undefined | typeof FAILED {
  const count = peekCount(decoding);
  if (count < 0) return FAILED;
  return kind === "array" || kind === "set"
    ? count
    : count % 2
    ? undefined
    : count / 2;
}

// Without an export list, a declaration file would export the private types too.
export { constrain };
