// Fallbacks as constant expressions, so that a struct of numbers can still be constexpr.

import { join } from "../../core/bytes.ts";
import { unwrap } from "../../core/result.ts";
import { BYTES, STRING, UINT, type Variant } from "../../core/variant.ts";
import { signedBigint } from "../../schema/kinds/integers.ts";
import { absentIndexOf, nullIndexOf } from "../../schema/node.ts";
import { unpack } from "../../vector/unpack.ts";
import { word } from "../../wire/uint64.ts";
import { slotsOf, type Type, type TypeUse } from "../model.ts";
import { type Codecs, floatLiteral } from "./codecs.ts";

/** Undefined if the slot's type needs the heap. */
export function constantOf(slot: TypeUse, codecs: Codecs): string | undefined {
  return ofSlot(slot, undefined, codecs);
}

const vectorOf = (bytes: Uint8Array): Variant[] =>
  unwrap(unpack(bytes, { invalidUtf8: "replace" }));

function isMark(element: Variant, index: number): boolean {
  return typeof element === "bigint"
    ? index === UINT && element === 0n
    : element.length === 0 &&
      index === (typeof element === "string" ? STRING : BYTES);
}

function ofSlot(
  slot: TypeUse,
  element: Variant | undefined,
  codecs: Codecs,
): string | undefined {
  const { type } = codecs.ofSlot(slot);
  if (/std::(vector|string)|vv::Box/.test(type)) return;
  if (element === undefined || isMark(element, absentIndexOf(slot.layout))) {
    if (!slot.fallback) return "std::nullopt";
    element = vectorOf(join([Uint8Array.of(1), slot.fallback.element]))[0]!;
  }
  if (slot.isNullable && isMark(element, nullIndexOf(slot.layout))) {
    return slot.isOptional ? `${type}(std::in_place)` : "std::nullopt";
  }
  return ofType(slot.type, element, codecs);
}

function ofType(
  type: Type,
  element: Variant,
  codecs: Codecs,
): string | undefined {
  const name = codecs.ofType(type).type;
  if (typeof element === "bigint") {
    const signed = signedBigint(
      Number(element >> 32n),
      Number(element & 0xffff_ffffn),
    );
    if (type.kind === "bool") return `${element === 1n}`;
    if (type.kind === "uint" || type.kind === "u64") return `${element}u`;
    if (type.kind === "int" || type.kind === "i64") {
      return signed === -(2n ** 63n) ? "INT64_MIN" : `${signed}`;
    }
    if (type.kind === "date") {
      return `vv::Time(std::chrono::milliseconds(${signed}))`;
    }
    if (type.kind === "float") {
      word.setBigUint64(0, element);
      return floatLiteral(word.getFloat64(0, true));
    }
    return `static_cast<${name}>(${element})`;
  }
  if (type.kind === "uuid") {
    return `vv::Uuid{{${(element as Uint8Array).join(", ")}}}`;
  }
  if (type.kind !== "declared" || type.declaration.body.kind === "holder") {
    return;
  }
  const { body } = type.declaration;
  const slots = slotsOf(body);
  const elements = vectorOf(element as Uint8Array);
  if (body.kind === "union" || body.kind === "tagged") {
    const position = Number(elements[0]);
    const held = slots.length <= 256 &&
      ofSlot(slots[position]!, elements[1], codecs);
    return held
      ? `${name}{decltype(${name}::value)(std::in_place_index<${position}>, static_cast<${
        codecs.ofSlot(slots[position]!).type
      }>(${held}))}`
      : undefined;
  }
  const members = slots.flatMap((slot, i) =>
    slot ? [ofSlot(slot, elements[i], codecs)] : []
  );
  return members.includes(undefined)
    ? undefined
    : `${name}{${members.join(", ")}}`;
}
