// Which kinds can stand in for one another, in bytes and in JSON.

import { describe } from "../../core/errors.ts";
import { rangeOf } from "../../schema/bounds.ts";
import { type Range, valueKindOf } from "../../schema/traits.ts";
import type { Core, Slot } from "../slot.ts";
import { type Finding, found } from "./findings.ts";

/** The second of each pair reads all that the first writes, as the same thing. */
const WIDENINGS = new Set([
  "uint u64",
  "int i64",
  "uuid bytes",
  "json string",
  "set array",
  'storedAs(int, "cast") storedAs(i64, "cast")',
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
  if (core.kind === "storedAs") {
    return `storedAs(${core.scalar}, "${core.form}")`;
  }
  // Positions are codes too.
  if (core.kind === "codedEnum") return "enum";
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
    (core.kind === "uuid" ? [16, 16] : rangeOf(valueKindOf(core), []));
}
