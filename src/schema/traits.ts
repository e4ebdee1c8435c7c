// What is true of each kind, stated once. The type checker asks for a row when a kind is added.

import type { Limit, Shape } from "./node.ts";

export type Kind = Shape["kind"];

export type Range = readonly [low: Limit, high: Limit];

/** What bounds apply to: the value itself, or a length in code points, bytes, items or pairs. */
export type Measure =
  | "integer"
  | "float"
  | "text"
  | "bytes"
  | "items"
  | "pairs";

export interface Traits {
  /** The first description format that has the kind. */
  readonly format: number;
  /** A kind without one takes no bounds. */
  readonly measure?: Measure;
  /** What a number of this kind can hold. */
  readonly range?: Range;
  /** Different values always have different bytes, so keys need no second look. */
  readonly isOneToOne?: true;
  /** It is for vectors that another program laid out, and `compile` leaves it to its own steps. */
  readonly isForeign?: true;
}

const SAFE = 9_007_199_254_740_991;

const TRAITS = {
  uint: { format: 1, measure: "integer", range: [0, SAFE], isOneToOne: true },
  int: {
    format: 1,
    measure: "integer",
    range: [-SAFE, SAFE],
    isOneToOne: true,
  },
  u64: {
    format: 1,
    measure: "integer",
    range: [0n, 0xffff_ffff_ffff_ffffn],
    isOneToOne: true,
  },
  i64: {
    format: 1,
    measure: "integer",
    range: [-0x8000_0000_0000_0000n, 0x7fff_ffff_ffff_ffffn],
    isOneToOne: true,
  },
  float: { format: 1, measure: "float", range: [-Infinity, Infinity] },
  bool: { format: 1, isOneToOne: true },
  date: { format: 1 },
  string: { format: 1, measure: "text", isOneToOne: true },
  bytes: { format: 1, measure: "bytes" },
  bits: { format: 1 },
  uuid: { format: 1 },
  json: { format: 1 },
  typedArray: { format: 1 },
  enum: { format: 1 },
  record: { format: 1 },
  tuple: { format: 1 },
  array: { format: 1, measure: "items" },
  set: { format: 1, measure: "items" },
  map: { format: 1, measure: "pairs" },
  dict: { format: 1, measure: "pairs" },
  union: { format: 1 },
  tagged: { format: 1 },
  optional: { format: 1 },
  nullable: { format: 1 },
  retired: { format: 1 },
  lazy: { format: 1 },
  transform: { format: 1 },
  refine: { format: 1 },
  constrain: { format: 2 },
  graph: { format: 3 },
  graphRef: { format: 3 },
  storedAs: { format: 4, isForeign: true },
  variant: { format: 4, isForeign: true },
  byteString: { format: 4, isForeign: true, measure: "bytes" },
  coded: { format: 4, isForeign: true },
  rest: { format: 4, isForeign: true },
  counted: { format: 4, isForeign: true },
  inline: { format: 5, isForeign: true },
} as const satisfies Record<Kind, Traits>;

export type ForeignKind = {
  [K in Kind]: typeof TRAITS[K] extends { isForeign: true } ? K : never;
}[Kind];

export function traitsOf(kind: Kind): Traits {
  return TRAITS[kind];
}

/** The kind whose values, bounds and JSON a schema has. */
export function valueKindOf(node: Shape): Exclude<Kind, "storedAs"> {
  return node.kind === "storedAs" ? node.scalar : node.kind;
}

/** True for a kind whose values are collections of items or pairs. */
export function isCollection(kind: Kind): boolean {
  const { measure } = traitsOf(kind);
  return measure === "items" || measure === "pairs";
}
