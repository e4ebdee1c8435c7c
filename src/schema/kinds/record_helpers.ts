// Records that are made from other records.

import { describe, mustBe } from "../../core/errors.ts";
import { listMembers } from "../define.ts";
import { beneath, isLazy, type Member, type Node, nodeOf } from "../node.ts";
import type { Infer, InputOf, Schema } from "../types.ts";
import { doc } from "./doc.ts";
import { optionalOf } from "./optional.ts";
import { record } from "./record.ts";

/** @internal */
// deno-lint-ignore ban-types
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** @internal */
type Fields = { readonly [name: string]: Schema<unknown, never> };

/** @internal */
type Only<T, Names> = Flat<
  { [Key in keyof T as Key extends Names ? Key : never]: T[Key] }
>;

/** @internal */
type Without<T, Names> = Flat<
  { [Key in keyof T as Key extends Names ? never : Key]: T[Key] }
>;

/**
 * A retired field is no key of its record's type, so the definition checks the name.
 * @internal
 */
// deno-lint-ignore ban-types
type FieldName<T> = keyof T & string | string & {};

/**
 * A record with more fields at its end.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 *
 * export const Stocked = s.extend(s.record({ name: s.string }), { stock: s.optional(s.uint) });
 * ```
 */
function extend<T extends object, Input, More extends Fields>(
  schema: Schema<T, Input>,
  more: More & { readonly [Name in keyof More & keyof T]: never },
): Schema<
  Flat<T & Infer<ReturnType<typeof record<More>>>>,
  Flat<Input & InputOf<ReturnType<typeof record<More>>>>
> {
  const fields = fieldsOf(schema, "extend");
  const added = listMembers(more, "field");
  const names = new Set(fields.map(({ name }) => name));
  const repeated = added.find(({ name }) => names.has(name));
  if (repeated) {
    throw new TypeError(
      `The record has a field ${describe(repeated.name)} already`,
    );
  }
  return recordOf([...fields, ...added]);
}

/**
 * A new record of some of the fields, in the original's order. A retired field that is named keeps its place.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 *
 * export const Named = s.pick(s.record({ id: s.uint, name: s.string }), ["name"]);
 * ```
 */
export function pick<T extends object, Input, Name extends FieldName<T>>(
  schema: Schema<T, Input>,
  names: readonly Name[],
): Schema<Only<T, Name>, Only<Input, Name>> {
  return recordOf(select(schema, names, "pick"));
}

/**
 * A new record without some of the fields. It must name each retired one, whose place then goes.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 *
 * export const Draft = s.omit(s.record({ id: s.uint, name: s.string }), ["id"]);
 * ```
 */
export function omit<T extends object, Input, Name extends FieldName<T>>(
  schema: Schema<T, Input>,
  names: readonly Name[],
): Schema<Without<T, Name>, Without<Input, Name>> {
  return recordOf(select(schema, names, "omit"));
}

/**
 * A record whose fields are all optional and have no fallback, for a PATCH. Null
 * clears a `nullable` field, and is refused for any other.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Patch = s.partial(s.record({ name: s.string, stock: s.optional(s.uint, 0) }));
 * assertEquals(s.fromVector(Patch, []), { ok: true, value: {} });
 * ```
 */
export function partial<T extends object, Input>(
  schema: Schema<T, Input>,
): Schema<
  Flat<{ [Key in keyof T]?: T[Key] }>,
  Flat<
    {
      [Key in keyof Input]?:
        | Exclude<Input[Key], null>
        | (null & T[Key & keyof T])
        | undefined;
    }
  >
> {
  return recordOf(
    fieldsOf(schema, "partial").map(({ name, node }) => ({
      name,
      node: asOptional(node),
    })),
  );
}

function asOptional(node: Node): Schema<unknown, never> {
  if (node.kind === "retired") return node;
  if (node.plain) return asOptional(node.plain);
  if (node.kind === "optional" && node.doc) {
    return doc(asOptional(node.doc.subject), node.doc.text);
  }
  const inner = node.kind === "optional" ? node.inner : node;
  return optionalOf(nodeOf(inner, "optional's argument"), undefined, true);
}

function fieldsOf(schema: unknown, helper: string): readonly Member[] {
  const node = beneath(nodeOf(schema, `${helper}'s schema`), isLazy);
  if (node.kind !== "record") {
    throw new TypeError(`${helper} needs a record, got ${node.kind}`);
  }
  return node.fields;
}

function select(
  schema: unknown,
  names: readonly string[],
  helper: "pick" | "omit",
): Member[] {
  const fields = fieldsOf(schema, helper);
  if (!Array.isArray(names)) {
    throw new TypeError(mustBe("names", "an array of strings", names));
  }
  const [known, chosen] = [
    new Set(fields.map(({ name }) => name)),
    new Set(names),
  ];
  for (const name of chosen) {
    if (!known.has(name)) {
      throw new TypeError(`The record has no field ${describe(name)}`);
    }
  }
  if (helper === "pick") return fields.filter(({ name }) => chosen.has(name));
  const left = fields.filter(({ name }) => !chosen.has(name));
  const retired = left.find(({ node }) => node.kind === "retired");
  if (!retired) return left;
  throw new TypeError(
    `omit cannot tell whether stored bytes have a place for the retired field ${
      describe(retired.name)
    }. If they have, use pick and name it there. If they never had, name it in omit`,
  );
}

/** Its type is the caller's word. */
function recordOf(
  fields: readonly { name: string; node: Schema<unknown, never> }[],
): Schema<never, unknown> {
  return record(
    Object.fromEntries(fields.map(({ name, node }) => [name, node])),
  ) as Schema<never, unknown>;
}

// Without an export list, a declaration file would export the private types too.
export { extend };
