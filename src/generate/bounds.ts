// A slot's bounds, as both languages check them.

import { storedRangeOf } from "../schema/bounds.ts";
import type { Slot } from "../reflect/slot.ts";
import type { Limit } from "../schema/node.ts";
import { type Measure, traitsOf, valueKindOf } from "../schema/traits.ts";

export interface BoundsCheck {
  measure: Measure;
  /** Undefined where the type's own range says as much. */
  low: Limit | undefined;
  high: Limit | undefined;
  /** Such as "the length must be from 1 to 80". */
  rule: string;
}

export function boundsOf({ core, range }: Slot): BoundsCheck | undefined {
  if (!range) return;
  const measure = traitsOf(valueKindOf(core)).measure!;
  const [least, most] = storedRangeOf(core, []);
  const [low, high] = [
    range[0] > least ? range[0] : undefined,
    range[1] < most ? range[1] : undefined,
  ];
  // A float's bounds keep NaN out, however wide they are.
  if (low === undefined && high === undefined && measure !== "float") return;
  const span = low === undefined
    ? high === undefined ? "a number" : `at most ${high}`
    : high === undefined
    ? `at least ${low}`
    : `from ${low} to ${high}`;
  return {
    measure,
    low,
    high,
    rule: `the ${
      measure === "integer" || measure === "float" ? "value" : "length"
    } must be ${span}`,
  };
}
