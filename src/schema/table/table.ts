// A record's table has a row for each field, and drives decoding, encoding and both directions of JSON.

import { IS_BUN, IS_DENO, isWorkerd } from "../../core/runtime.ts";
import { defineOwn } from "../define_own.ts";
import type { Member, Node, NodeOf } from "../node.ts";
import { NONE, type Row, rowOf } from "./row.ts";

export interface Table {
  readonly rows: readonly Row[];
  /** True for an array, whose one row serves all its items. */
  readonly isArray: boolean;
  /** The key under which a value keeps what a newer schema added. */
  readonly kept: symbol;
  readonly hasSpread: boolean;
  /** Set for a case of a `coded`, whose object starts with it. */
  readonly tag: Tag | undefined;
  /**
   * An object that gets many keys one by one becomes a hash table, unless the engine knows its
   * shape. Keeping this one with all the keys halves the time to decode a wide record.
   */
  readonly sample: object;
  /** An object with the leading keys that every value has, if there are enough to be worth copying. */
  readonly template: object | false;
  /** The size of the vector that was last written. A header of its width mostly fits the next, which then need not be moved. */
  lastSize: number;
  /** Set by `compile`. Only the JSON form of a compiled schema uses it. */
  code: ObjectCode | undefined;
}

interface Tag {
  readonly key: string;
  readonly isInherited: boolean;
  readonly name: string;
}

/** Generated functions between a record's object and a list with a value for each row. */
export interface ObjectCode {
  /** Gives undefined unless the object is a plain one. */
  fieldsOf(object: object): unknown[] | undefined;
  /** The same, but it takes nothing that is inherited. */
  ownFieldsOf(object: object): unknown[] | undefined;
  /** Undefined leaves the key out. */
  make(values: readonly unknown[]): object;
}

/** Fewer keys are added one by one as fast. */
const FEWEST_COPIED = 8;

type Fields = Pick<NodeOf<"record">, "fields" | "kept">;

function makeTable(
  { fields, kept }: Fields,
  tag?: Tag,
  isArray = false,
): Table {
  const rows = fields.map(({ node, name }) => rowOf(node, name));
  // Node and Bun have a fast call for each string.
  if (IS_DENO || isWorkerd()) markRuns(rows);
  // An optional field may have no key, and so may one whose hook gives undefined.
  const unsure = rows.findIndex((row) =>
    row.isInherited || row.index === NONE || row.undefinedMark !== NONE ||
    row.kind === "transform" || row.kind === "refine"
  );
  const sure = unsure < 0 ? rows : rows.slice(0, unsure);
  const objectOf = (rows: readonly Row[]): object =>
    Object.fromEntries([
      ...tag ? [[tag.key, tag.name]] : [],
      ...rows.map(({ name }) => [name, null]),
    ]);
  return {
    rows,
    isArray,
    kept,
    hasSpread: rows.some((row) => row.spread),
    tag,
    sample: objectOf(rows),
    template: sure.length >= FEWEST_COPIED && !tag?.isInherited &&
      objectOf(sure),
    lastSize: 0,
    code: undefined,
  };
}

/** Fewer neighbouring strings are written faster one by one. */
const SHORTEST_RUN = 5;

function markRuns(rows: readonly Row[]): void {
  for (let first = 0, i = 0; i <= rows.length; i++) {
    if (rows[i]?.kind === "string") continue;
    if (i - first >= SHORTEST_RUN) {
      for (; first < i; first++) rows[first]!.isInRun = true;
    }
    first = i + 1;
  }
}

/** By a record's fields, which its copies share, or by a case. */
const tables = /* @__PURE__ */ new WeakMap<object, Table>();

/** It is made at the first use, since a lazy field may not be defined before. */
export function tableOf(record: Fields): Table {
  if (!tables.has(record.fields)) tables.set(record.fields, makeTable(record));
  return tables.get(record.fields)!;
}

export function tableOfItems(node: Node): Table {
  return makeTable(
    { fields: [{ name: "", node }], kept: Symbol() },
    undefined,
    true,
  );
}

/** For the row of a record or an array. */
export function tableIn(row: Row): Table {
  const { present } = row;
  return (row.table ??= present.kind === "array"
    ? tableOfItems(present.item)
    : tableOf(present as Fields)) as Table;
}

/** For a case of a `coded` that is a record with no wrapper. */
export function tableOfCase(key: string, member: Member): Table {
  const tag = { key, isInherited: key in Object.prototype, name: member.name };
  if (!tables.has(member)) {
    tables.set(member, makeTable(member.node as Fields, tag));
  }
  return tables.get(member)!;
}

/** Engines copy an object's keys in one go, and filling them in is faster than adding each. */
export function newObject({ template, tag }: Table): object {
  if (template !== false) {
    return IS_BUN ? { ...template } : Object.assign({}, template);
  }
  const object: Record<string, unknown> = {};
  if (tag?.isInherited) defineOwn(object, tag.key, tag.name);
  else if (tag) object[tag.key] = tag.name;
  return object;
}
