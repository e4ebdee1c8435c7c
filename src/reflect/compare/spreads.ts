// What follows from elements that stand in their record's own vector.

import { childrenOf, type Node } from "../../schema/node.ts";
import { type Core, type Slot, slotOf } from "../slot.ts";
import { type Finding, found } from "./findings.ts";
import { labelOf } from "./kinds.ts";

/** Any finding here breaks all that lies below it. */
export function judgeSpreads(old: Slot, now: Slot): Finding | undefined {
  if (
    old.spread?.kind !== now.spread?.kind ||
    old.spread?.flat !== now.spread?.flat
  ) {
    return found.retyped(spreadLabelOf(old), spreadLabelOf(now));
  }
  return old.spread?.flat && old.spread.width() !== now.spread!.width()
    ? found.otherFlatItem
    : undefined;
}

function spreadLabelOf({ spread, core }: Slot): string {
  return spread
    ? `${spread.kind}(${spread.flat ? "flat " : ""}${labelOf(core)})`
    : labelOf(core);
}

/**
 * True if one of these fields can put a `byteString` in its record's own vector.
 * `spend` is called for each schema that is looked at.
 */
export function putsRawText(
  fields: readonly Node[],
  spend: () => void,
): boolean {
  const pending = [...fields];
  // A lazy case may hold itself.
  const opened = new Set<Core>();
  for (const node of pending) {
    spend();
    const { core, spread, isRetired } = slotOf(node);
    if (isRetired) continue;
    if (core.kind === "byteString") return true;
    if (!spread || opened.has(core) && core.kind === "coded") continue;
    opened.add(core);
    for (const part of childrenOf(core)) {
      const holdsFields = spread.flat || core.kind === "coded";
      for (const inner of holdsFields ? fieldsOf(part) : [part]) {
        pending.push(inner);
      }
    }
  }
  return false;
}

/** The fields of a case or of a flat item. A retired case has none. */
export function fieldsOf(record: Node): readonly Node[] {
  const { core, isRetired } = slotOf(record);
  return isRetired ? [] : childrenOf(core);
}
