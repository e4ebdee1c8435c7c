import { type Node, type NodeOf, storedNode } from "../schema/node.ts";

/** A schema that is neither a wrapper nor a reference. */
export type Core = Exclude<
  ReturnType<typeof storedNode>,
  { kind: "optional" | "nullable" | "retired" }
>;

/** One place for an element, with the wrappers around its schema summed up. */
export interface Slot {
  core: Core;
  isOptional: boolean;
  isNullable: boolean;
  isRetired: boolean;
  /** The outermost optional, which alone says what absent reads as. */
  optional: NodeOf<"optional"> | undefined;
}

export function slotOf(schema: Node): Slot {
  let optional: NodeOf<"optional"> | undefined;
  let isNullable = false;
  let isRetired = false;
  for (let node = storedNode(schema);; node = storedNode(node.inner)) {
    if (node.kind === "optional") optional ??= node;
    else if (node.kind === "nullable") isNullable = true;
    else if (node.kind === "retired") isRetired = true;
    else {return {
        core: node,
        isOptional: optional !== undefined,
        isNullable,
        isRetired,
        optional,
      };}
  }
}
