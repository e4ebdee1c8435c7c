// A record's table has a row for each field, and drives decoding, encoding and both directions of JSON.
// An array has one row for all its items.

import { defineOwn } from "../define_own.ts";
import {
  absentIndexOf,
  isBehindLazy,
  type Member,
  type Node,
  nullIndexOf,
  type Steps,
} from "../node.ts";

/** An index that no element has. */
export const NONE = -1;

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
  /** What the JSON form has worked out about `present`. */
  json: unknown;
}

export function rowOf(node: Node, name = ""): Row {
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
    read: present.read,
    write: present.write,
    index: isKnown ? layout.index : NONE,
    absentIndex: optional && optional.fallback ? NONE : undefinedMark,
    nullIndex,
    undefinedMark,
    nullMark: nullIndex === NONE && isKnown && !layout.holdsNull &&
        !(optional && optional.isStrict)
      ? undefinedMark
      : nullIndex,
    json: undefined,
  };
}

export function rowsOf(fields: readonly Member[]): Row[] {
  // An object that gets many keys one by one becomes a hash table, unless the engine knows its
  // shape. Keeping one object with all the keys halves the time to decode a wide record.
  const sample = Object.fromEntries(fields.map(({ name }) => [name, null]));
  return Object.assign(fields.map(({ node, name }) => rowOf(node, name)), {
    sample,
  });
}

/** Undefined leaves the key out. */
export function setField(object: object, row: Row, value: unknown): void {
  if (value === undefined) return;
  if (row.isInherited) defineOwn(object, row.name, value);
  else (object as Record<string, unknown>)[row.name] = value;
}
