// What the loops of decoding, encoding and JSON need to know of one field, or of an array's items.

import { defineOwn } from "../define_own.ts";
import {
  absentIndexOf,
  isBehindLazy,
  isSpread,
  type Node,
  nullIndexOf,
  type SpreadSteps,
  type Steps,
} from "../node.ts";

/** An index that no element has. */
export const NONE = -1;

/** The kinds that the loops handle in line. Engines compare numbers faster than names. */
export const AS_TEXT = 0;
export const AS_UINT = 1;
export const AS_BOOL = 2;
export const AS_VECTOR = 3;
export const AS_INT = 4;

const SHORTCUTS: Partial<Record<Node["kind"], number>> = {
  string: AS_TEXT,
  uint: AS_UINT,
  bool: AS_BOOL,
  record: AS_VECTOR,
  array: AS_VECTOR,
  int: AS_INT,
};

export interface Row {
  readonly name: string;
  /** True for a name such as `toString`, which every object inherits. */
  readonly isInherited: boolean;
  /** The whole schema. Its steps judge whatever is unusual, and alone make errors. */
  readonly node: Node;
  /** The schema of a value that is neither absent nor null. */
  readonly present: Node;
  // Those of `present`. Schemas have many shapes, so reading them there is slow.
  readonly kind: Node["kind"];
  readonly shortcut: number;
  readonly read: Steps["read"];
  readonly write: Steps["write"];
  /** The index of a present value's element. */
  readonly index: number;
  /** The indexes of the marks that are read as undefined and as null. */
  readonly absentIndex: number;
  readonly nullIndex: number;
  /** The indexes of the marks that are written for undefined and for null. */
  readonly undefinedMark: number;
  readonly nullMark: number;
  /** Set if the field has several elements. The rest of the row is then about its collection. */
  readonly spread: SpreadSteps | undefined;
  /** True for one of several strings that are worth writing in one call. */
  isInRun: boolean;
  /** The table of a record or an array, from its first use on. */
  table: unknown;
  /** What the JSON form has worked out about `present`. */
  json: unknown;
}

export function rowOf(field: Node, name = ""): Row {
  const spread = isSpread(field) ? field.steps() : undefined;
  const node = spread?.node.inner ?? field;
  const optional = node.kind === "optional" && node;
  const nullable = optional ? optional.inner : node;
  const inner = nullable.kind === "nullable" ? nullable.inner : nullable;
  // Marks inside a lazy schema or a hook are left to the steps.
  const layout = !isBehindLazy(inner) && inner.layout();
  const isKnown = layout &&
    (layout.form === "scalar" || layout.form === "vector");
  const present = isKnown ? inner : node;
  const undefinedMark = isKnown && optional ? absentIndexOf(layout) : NONE;
  const nullIndex = isKnown && inner !== nullable ? nullIndexOf(layout) : NONE;
  return {
    name,
    isInherited: name in Object.prototype,
    node,
    present,
    kind: present.kind,
    // Only its own step knows that a part is compiled.
    shortcut: present.plain ? NONE : SHORTCUTS[present.kind] ?? NONE,
    read: present.read,
    write: present.write,
    index: isKnown && !spread ? layout.index : NONE,
    absentIndex: optional && optional.fallback ? NONE : undefinedMark,
    nullIndex,
    undefinedMark,
    nullMark: nullIndex === NONE && isKnown && !layout.holdsNull &&
        !(optional && optional.isStrict)
      ? undefinedMark
      : nullIndex,
    spread,
    isInRun: false,
    table: undefined,
    json: undefined,
  };
}

/** Undefined leaves the key out. */
export function setField(object: object, row: Row, value: unknown): void {
  if (value === undefined) return;
  if (row.isInherited) defineOwn(object, row.name, value);
  else (object as Record<string, unknown>)[row.name] = value;
}
