// What follows from elements that stand in their record's own vector.

import { showCode } from "../../schema/codes.ts";
import { childrenOf, type Node, type NodeOf } from "../../schema/node.ts";
import { isCollection } from "../../schema/traits.ts";
import { type Core, type Slot, slotOf } from "../slot.ts";
import { type Finding, found } from "./findings.ts";
import { labelOf } from "./kinds.ts";

/** Any finding here breaks all that lies below it. `spend` is called for each case that is looked at. */
export function judgeSpreads(
  old: Slot,
  now: Slot,
  spend: () => void,
): Finding | undefined {
  if (
    old.spread?.kind !== now.spread?.kind ||
    old.spread?.flat !== now.spread?.flat
  ) {
    return found.retyped(spreadLabelOf(old), spreadLabelOf(now));
  }
  if (old.spread?.kind === "inline") {
    return judgeInline(old.core, now.core, spend);
  }
  return old.spread?.flat && old.spread.width() !== now.spread!.width()
    ? found.otherFlatItem
    : undefined;
}

function judgeInline(
  old: Core,
  now: Core,
  spend: () => void,
): Finding | undefined {
  const differ = (a: Node | undefined, b: Node | undefined): boolean => {
    const [was, is] = [a, b].map((node) =>
      node && recordOf(node)?.fields.length
    );
    return was !== undefined && is !== undefined && was !== is;
  };
  if (old.kind !== "coded" || now.kind !== "coded") {
    return differ(old, now) ? found.otherInline("It") : undefined;
  }
  const code = old.codes.find((code, i) => {
    spend();
    const successor = now.cases[now.positionOfCode(code) ?? -1];
    return differ(old.cases[i]!.node, successor?.node);
  });
  return code === undefined
    ? undefined
    : found.otherInline(`Its case with the ${showCode(code)}`);
}

function spreadLabelOf({ spread, core }: Slot): string {
  return spread
    ? `${spread.kind}(${spread.flat ? "flat " : ""}${labelOf(core)})`
    : labelOf(core);
}

/**
 * True if a case can put a `byteString` in its own vector.
 * `spend` is called for each schema that is looked at.
 */
export function putsRawText(record: Node, spend: () => void): boolean {
  const pending = [...fieldsOf(record)];
  // A lazy case may hold itself, and many fields may hold one inline.
  const opened = new Set<Core>();
  for (const node of pending) {
    spend();
    const { core, spread, isRetired } = slotOf(node);
    if (isRetired) continue;
    if (core.kind === "byteString") return true;
    if (!spread || opened.has(core) && !isCollection(core.kind)) continue;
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

/** A retired case has none. */
function recordOf(node: Node): NodeOf<"record"> | undefined {
  const { core, isRetired } = slotOf(node);
  return !isRetired && core.kind === "record" ? core : undefined;
}

function fieldsOf(node: Node): readonly Node[] {
  const record = recordOf(node);
  return record ? childrenOf(record) : [];
}
