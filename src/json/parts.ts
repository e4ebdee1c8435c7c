// The rows through which the JSON form walks a schema. Each is made at its first use.

import { hasLengthWithin, rangeOf } from "../schema/bounds.ts";
import { childrenOf, type Node, type NodeOf } from "../schema/node.ts";
import { NONE, type Row, rowOf } from "../schema/table/row.ts";

/** What is known of the schema of a whole message. */
export interface Root {
  readonly row: Row;
  readonly isVector: boolean;
  readonly isCompiled: boolean;
  mayRunHooks: boolean | undefined;
}

const roots = /* @__PURE__ */ new WeakMap<Node, Root>();

/** It throws for a lazy schema that is not defined yet. */
export function rootOf(node: Node): Root {
  let root = roots.get(node);
  if (!root) {
    root = {
      isVector: node.layout().form === "vector",
      row: rowOf(node),
      isCompiled: node.plain !== undefined,
      mayRunHooks: undefined,
    };
    roots.set(node, root);
  }
  return root;
}

/** A row for each schema directly inside a row's own. */
export function partsOf(row: Row): readonly Row[] {
  return (row.json ??= childrenOf(row.present).map((node) =>
    rowOf(node)
  )) as Row[];
}

interface Bounded {
  inner: Row;
  low: number;
  high: number;
}

/** For the row of a `constrain`: the row inside it, if the value is of its type and within the bounds. */
export function rowWithinBounds(row: Row, value: unknown): Row | undefined {
  const { inner, low, high } =
    (row.json ??= boundedOf(row.present as NodeOf<"constrain">)) as Bounded;
  const { kind } = inner;
  if (typeof value === "string") {
    return kind === "string" && hasLengthWithin(value, low, high)
      ? inner
      : undefined;
  }
  const measure = kind === "array"
    ? Array.isArray(value) && value.length
    : (kind === "uint" || kind === "int" || kind === "float") && value;
  return typeof measure === "number" && measure >= low && measure <= high
    ? inner
    : undefined;
}

function boundedOf({ inner, bounds }: NodeOf<"constrain">): Bounded {
  const [low, high] = rangeOf(inner.kind, [bounds]) as [number, number];
  return { inner: rowOf(inner), low, high };
}

/** True for the commonest values, which are sound and the same in JSON. */
export function isSameInJson(row: Row, value: unknown): boolean {
  if (typeof value === "string") {
    return row.kind === "string" && value.isWellFormed();
  }
  if (typeof value === "number") {
    if (row.kind === "float") return Number.isFinite(value);
    // The bytes of an integer would turn -0 into 0.
    return (row.kind === "uint" ? value >= 0 : row.kind === "int") &&
      Number.isSafeInteger(value) && !Object.is(value, -0);
  }
  return typeof value === "boolean"
    ? row.kind === "bool"
    : value === null && row.nullIndex !== NONE;
}

/** A lazy schema can make a new one each time, without end. */
const MOST_SEARCHED_PARTS = 2 ** 16;

/** False if no part of a schema can run a user's code. */
export function mayRunHooks(root: Root): boolean {
  if (root.mayRunHooks !== undefined) return root.mayRunHooks;
  const parts = new Set([root.row.node]);
  try {
    for (const part of parts) {
      if (
        part.kind === "transform" || part.kind === "refine" ||
        parts.size > MOST_SEARCHED_PARTS
      ) {
        return root.mayRunHooks = true;
      }
      for (const child of childrenOf(part)) parts.add(child);
    }
  } catch {
    // A lazy schema is not defined yet.
    return true;
  }
  return root.mayRunHooks = false;
}
