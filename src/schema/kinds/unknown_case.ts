// A case that a newer schema added reads as the `unknown` one, whose record keeps its two elements.

import { describe } from "../../core/errors.ts";
import { skipElement } from "../../wire/skip_element.ts";
import { decode } from "../decode.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { defineOwn } from "../define_own.ts";
import { encode } from "../encode.ts";
import type { Encoding } from "../encoding.ts";
import type { Kept } from "../kept.ts";
import { beneath, isLazy, type Member } from "../node.ts";

/** The fields of the case that an unknown one reads as. It throws if the case needs any. */
export function unknownFieldsOf({ name, node }: Member): readonly Member[] {
  const record = beneath(node, isLazy);
  if (
    record.kind === "record" &&
    record.fields.every((field) =>
      ["optional", "nullable"].includes(field.node.layout().form)
    )
  ) return record.fields;
  throw new TypeError(
    `The unknown case ${
      JSON.stringify(name)
    } must be a record that needs no field`,
  );
}

/** Steps over the value of the case at `start`, and gives the record that has none of its fields. */
export function readUnknown(
  decoding: Decoding,
  member: Member,
  key: symbol,
  start: number,
): unknown {
  const fields = unknownFieldsOf(member);
  if (skipElement(decoding.reader) < 0 || !decoding.weigh(fields.length)) {
    return FAILED;
  }
  const object = {};
  for (const { name, node } of fields) {
    const value = decoding.missing(node);
    if (value === FAILED) return decoding.within(-1, name);
    if (value !== undefined) defineOwn(object, name, value);
  }
  return decoding.keep(object, key, 2, start) ? object : FAILED;
}

/** The kept case has no place for a field that was set since, so that is refused. */
export function writeUnknown(
  encoding: Encoding,
  { name, node }: Member,
  held: unknown,
  kept: Kept,
): boolean {
  const bytesOf = (value: unknown): string | undefined => {
    const bytes = encode(node, value);
    return bytes.ok ? bytes.value.join() : undefined;
  };
  const blank = decode(node, Uint8Array.of(0));
  if (blank.ok && bytesOf(held) === bytesOf(blank.value)) {
    encoding.writeKept(kept);
    return true;
  }
  return encoding.invalid(
    `it keeps a case of a newer schema, which has no place for the fields of ${
      describe(name)
    }; make a new value`,
  );
}
