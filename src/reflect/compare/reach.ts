// A part is compared once, wherever it is used. So what its uses demand of it is gathered first.

import { childrenOf, type Node } from "../../schema/node.ts";
import { type Core, isVector, slotOf } from "../slot.ts";

/** A plain scalar is one object wherever it is used, so only these tell a part by its identity. */
export function isPart(core: Core): boolean {
  return "names" in core || isVector(core);
}

/** The parts in these schemas, and those of them that lie inside a graph. */
export function partsIn(
  roots: Iterable<Node>,
): { all: Set<Core>; inGraphs: Set<Core> } {
  const [all, inGraphs] = [new Set<Core>(), new Set<Core>()];
  const pending = Array.from(roots, (node): [Node, boolean] => [node, false]);
  for (const [node, isOuterInGraph] of pending) {
    const { core, graphPart, isRetired } = slotOf(node);
    const isInGraph = isOuterInGraph || graphPart === "graph";
    if (isRetired || !isPart(core)) continue;
    if ((isInGraph ? inGraphs : all).has(core)) continue;
    all.add(core);
    if (isInGraph) inGraphs.add(core);
    for (const child of childrenOf(core)) pending.push([child, isInGraph]);
  }
  return { all, inGraphs };
}
