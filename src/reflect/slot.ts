import { type Bounds, type Range, rangeOf } from "../schema/bounds.ts";
import {
  type Node,
  type NodeOf,
  type Stored,
  storedNode,
} from "../schema/node.ts";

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
      | "graphRef";
  }
>;

/** One place for an element, with the wrappers around its schema summed up. */
export interface Slot {
  core: Core;
  isOptional: boolean;
  isNullable: boolean;
  isRetired: boolean;
  /** Set if the core is a graph's table, or a position in one. */
  graphPart: "graph" | "graphRef" | undefined;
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
    else if (node.kind === "graph" || node.kind === "graphRef") {
      slot.graphPart = node.kind;
    } else {
      slot.core = node;
      if (bounds.some((each) => Object.keys(each).length > 0)) {
        slot.range = rangeOf(node.kind, bounds);
      }
      return slot;
    }
  }
}
