// What a place says about absent and null.

import { decode } from "../../schema/decode.ts";
import { encode } from "../../schema/encode.ts";
import type { Node } from "../../schema/node.ts";
import { refusesNull, type Slot } from "../slot.ts";
import { type Finding, found } from "./findings.ts";

export function readsAbsent(
  { isOptional, isNullable, isRetired }: Slot,
): boolean {
  return isOptional || isNullable || isRetired;
}

/** For two places that are not retired. */
export function judgeAbsence(old: Slot, now: Slot, json: boolean): Finding[] {
  const bothRead = readsAbsent(old) && readsAbsent(now);
  const [refused, refuses] = [old, now].map((slot) =>
    refusesNull(slot.optional)
  );
  return [
    old.isOptional && !readsAbsent(now) && found.loses("absent"),
    old.isNullable && !now.isNullable && found.loses("null"),
    now.isOptional && !readsAbsent(old) && found.gains("absent"),
    now.isNullable && !old.isNullable && found.gains("null"),
    bothRead && judgeFallbacks(old, now),
    bothRead && json && old.isNullable === now.isNullable &&
    refused !== refuses && (refuses ? found.refusesNull : found.takesNull),
  ].filter((finding) => typeof finding === "object");
}

function judgeFallbacks(old: Slot, now: Slot): Finding | undefined {
  const [from, to] = [old.optional?.fallback?.(), now.optional?.fallback?.()];
  if (!from && !to) {
    return old.isOptional === now.isOptional ? undefined : found.absentOrNull;
  }
  if (from && to && from.join() === to.join()) return;
  // A record's fallback has other bytes once it gains a field, and may still mean the same.
  const reader = (now.optional ?? old.optional)!.inner;
  const [was, is] = [old, now].map((slot) => absentValueOf(slot, reader));
  return was !== undefined && was === is ? undefined : found.otherFallback;
}

/** What absent reads as, in the bytes that `reader` writes for it. Undefined if it cannot read that. */
function absentValueOf({ optional }: Slot, reader: Node): string | undefined {
  if (!optional?.fallback) return optional ? "absent" : "null";
  const value = decode(reader, optional.fallback(), { keepUnknown: false });
  if (value.ok && value.value === null) return "null";
  const bytes = value.ok && encode(reader, value.value);
  return bytes && bytes.ok ? bytes.value.join() : undefined;
}
