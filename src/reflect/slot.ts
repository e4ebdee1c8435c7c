import { storedRangeOf } from "../schema/bounds.ts";
import { isRestCollection } from "../schema/kinds/spread.ts";
import {
  type Bounds,
  isSpread,
  type Node,
  type NodeOf,
  type Spread,
  type SpreadKind,
  type Stored,
  storedNode,
} from "../schema/node.ts";
import type { Range } from "../schema/traits.ts";

/** A schema that is neither a wrapper nor a reference. */
export type Core = Exclude<
  Stored,
  {
    kind:
      | "optional"
      | "nullable"
      | "retired"
      | "constrain"
      | "graph"
      | "graphRef"
      | SpreadKind;
  }
>;

export type VectorCore = Extract<
  Core,
  {
    kind:
      | "record"
      | "tuple"
      | "array"
      | "set"
      | "map"
      | "dict"
      | "union"
      | "tagged"
      | "coded";
  }
>;

export function isVector(core: Core): core is VectorCore {
  return core.layout().form === "vector";
}

/** One place for an element, with the wrappers around its schema summed up. */
export interface Slot {
  core: Core;
  isOptional: boolean;
  isNullable: boolean;
  isRetired: boolean;
  /** Set if the core is a graph's table, or a position in one. */
  graphPart: "graph" | "graphRef" | undefined;
  /** Set if the core's elements stand in its record's vector. */
  spread: Spread | undefined;
  /** The outermost optional, which alone says what absent reads as. */
  optional: NodeOf<"optional"> | undefined;
  /** The values or lengths that its bounds leave, if it has any. */
  range: Range | undefined;
  /** Its docs, the outermost first. */
  docs: NonNullable<Node["doc"]>[];
}

export function slotOf(schema: Node): Slot {
  const slot = {
    isOptional: false,
    isNullable: false,
    isRetired: false,
    docs: [],
  } as unknown as Slot;
  const bounds: Bounds[] = [];
  for (
    let node = storedNode(schema);;
    node = storedNode(node.doc?.subject ?? (node as NodeOf<"nullable">).inner)
  ) {
    if (node.doc) slot.docs.push(node.doc);
    else if (node.kind === "optional") {
      slot.isOptional = true;
      slot.optional ??= node;
    } else if (node.kind === "nullable") slot.isNullable = true;
    else if (node.kind === "retired") slot.isRetired = true;
    else if (node.kind === "constrain") bounds.push(node.bounds);
    else if (isSpread(node)) slot.spread = node;
    else if (node.kind === "graph" || node.kind === "graphRef") {
      slot.graphPart = node.kind;
    } else {
      slot.core = node as Core;
      if (bounds.some((each) => Object.keys(each).length > 0)) {
        slot.range = storedRangeOf(node, bounds);
      }
      return slot;
    }
  }
}

/** True for a field of a `partial` that cannot hold null, for which null does not stand for absent either. */
export function refusesNull(optional: NodeOf<"optional"> | undefined): boolean {
  return optional !== undefined && optional.isStrict &&
    !optional.layout().holdsNull;
}

/** True for a rest collection that may be empty, which JSON and older writers can therefore leave out. */
export function readsAsEmpty({ spread, range }: Slot): boolean {
  return spread !== undefined && isRestCollection(spread) && !range?.[0];
}
