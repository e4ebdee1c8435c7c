// Which kinds can stand in for one another, in bytes and in JSON.

import { describe } from "../../core/errors.ts";
import { storedRangeOf } from "../../schema/bounds.ts";
import { type Range, valueKindOf } from "../../schema/traits.ts";
import type { Core, Slot } from "../slot.ts";
import { type Finding, found } from "./findings.ts";

/** The second of each pair reads all that the first writes, as the same thing. */
const WIDENINGS = new Set([
  "uint u64",
  'int("compact") i64("compact")',
  "uuid bytes",
  "json string",
  "set array",
  'int("cast") i64("cast")',
  "string byteString",
  "uint variant",
  "u64 variant",
  "string variant",
  "bytes variant",
]);

/** These have one element, byte for byte. */
const BYTE_STRINGS = ["bytes", "Uint8Array", "Uint8ClampedArray"];

/** The only changes of kind that leave the JSON form as it is. */
const SAME_JSON = new Set([
  "set array",
  "Uint8Array Uint8ClampedArray",
  "Uint8ClampedArray Uint8Array",
]);

export function labelOf(core: Core): string {
  if ("tag" in core) return `${core.kind}(${describe(core.tag)})`;
  if (core.kind === "storedAs") return `${core.scalar}("${core.form}")`;
  if (["float", "int", "i64", "date"].includes(core.kind)) {
    return `${core.kind}("compact")`;
  }
  return core.kind === "typedArray" ? core.type : core.kind;
}

/** Kinds of one family have the same bytes, if their parts do. */
function familyOf(core: Core): string {
  if (core.kind === "coded") return "coded";
  if ("cases" in core) return "union";
  if (core.kind === "tuple") return "record";
  if (core.kind === "dict") return "map";
  return BYTE_STRINGS.includes(labelOf(core)) ? "bytes" : labelOf(core);
}

/** True if the two are alike enough for their parts to be compared. */
export function areRelated(old: Core, now: Core): boolean {
  return familyOf(old) === familyOf(now) ||
    WIDENINGS.has(`${labelOf(old)} ${labelOf(now)}`);
}

export function judgeKinds(
  old: Core,
  now: Core,
  json: boolean,
): Finding | undefined {
  const [from, to] = [labelOf(old), labelOf(now)];
  if (!areRelated(old, now)) return found.retyped(from, to);
  // A label cuts a long tag short.
  if (
    from === to &&
    (!("tag" in old) || old.tag === (now as typeof old).tag)
  ) return;
  if (json && !SAME_JSON.has(`${from} ${to}`)) return found.otherJson(from, to);
  return WIDENINGS.has(`${from} ${to}`)
    ? found.widened(from, to)
    : found.sameBytes(from, to);
}

/** For two related cores: what has changed in how they read a code that they do not know. */
export function judgeUnknown(
  old: Core,
  now: Core,
  json: boolean,
): Finding | undefined {
  if (old.kind === "enum" && now.kind === "enum") {
    // An enum with `unknown` never wrote such a code.
    const [wrote, writes] = [old, now].map((side) =>
      side.isOpen && !side.hadUnknown
    );
    if (wrote) return writes ? undefined : found.unknownCaseGone;
    if (!writes) {
      return old.isOpen === now.isOpen ? undefined : found.unknownName;
    }
    if (!old.isOpen) return found.newUnknownCase;
    return json ? found.openedInJson : found.opened;
  }
  if (!("unknown" in old && "unknown" in now)) return;
  if (old.unknown === now.unknown) return;
  if (old.kind !== "coded") return found.unknownName;
  // Such a case is also written.
  if (now.unknown === undefined) return found.unknownCaseGone;
  if (old.unknown === undefined) return found.newUnknownCase;
  return json
    ? found.renamedInJson("case", old.unknown)
    : found.renamed("case", "for unknown codes", old.unknown);
}

export function judgeBounds(old: Slot, now: Slot): Finding | undefined {
  if (!old.range && !now.range || !areRelated(old.core, now.core)) return;
  const [[oldLow, oldHigh], [low, high]] = [spanOf(old), spanOf(now)];
  if (
    old.core.kind === "string" && now.core.kind === "byteString" &&
    high < Infinity
  ) return found.lengthInBytes;
  // Any bound keeps NaN out.
  const isFloat = valueKindOf(now.core) === "float";
  if (low > oldLow || high < oldHigh || isFloat && !old.range) {
    return found.tightened;
  }
  return old.range && (low < oldLow || high > oldHigh || isFloat && !now.range)
    ? found.loosened
    : undefined;
}

export function judgeGraphs(
  old: Slot,
  now: Slot,
  knewGraphs: boolean,
): Finding | undefined {
  if (old.graphPart === now.graphPart || !areRelated(old.core, now.core)) {
    return;
  }
  if (old.graphPart || knewGraphs) {
    const name = ({ graphPart, core }: Slot): string =>
      graphPart === "graphRef" ? "a graph's ref" : graphPart ?? labelOf(core);
    return found.retyped(name(old), name(now));
  }
  return now.graphPart === "graph" ? found.mayBeNewGraph : undefined;
}

function spanOf({ core, range }: Slot): Range {
  return range ??
    (core.kind === "uuid" ? [16, 16] : storedRangeOf(core, []));
}
