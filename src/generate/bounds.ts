// A slot's bounds, as both languages check them.

import { type Limit, rangeOf } from "../schema/bounds.ts";
import type { Slot as SchemaSlot } from "../reflect/slot.ts";

export interface Bounds {
  /** What is measured: the value itself, or a length in code points, bytes, items or pairs. */
  measure: "integer" | "float" | "text" | "bytes" | "items" | "pairs";
  /** Undefined where the type's own range says as much. */
  low: Limit | undefined;
  high: Limit | undefined;
  /** Such as "the length must be from 1 to 80". */
  rule: string;
}

const MEASURES: Record<string, Bounds["measure"]> = {
  float: "float",
  string: "text",
  bytes: "bytes",
  array: "items",
  set: "items",
  map: "pairs",
  dict: "pairs",
};

export function boundsOf({ core, range }: SchemaSlot): Bounds | undefined {
  if (!range) return;
  const measure = MEASURES[core.kind] ?? "integer";
  const [least, most] = rangeOf(core.kind, []);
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
