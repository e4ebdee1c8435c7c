// A record's table has a row for each field, and drives decoding, encoding and both directions of JSON.

import { IS_BUN } from "../../core/runtime.ts";
import type { Member } from "../node.ts";
import { NONE, type Row, rowOf } from "./row.ts";

export interface Table {
  readonly rows: readonly Row[];
  readonly hasSpread: boolean;
  /**
   * An object that gets many keys one by one becomes a hash table, unless the engine knows its
   * shape. Keeping this one with all the keys halves the time to decode a wide record.
   */
  readonly sample: object;
  /** An object with the leading keys that every value has, if there are enough to be worth copying. */
  readonly template: object | false;
  /** Set by `compile`. Only the JSON form of a compiled schema uses it. */
  code?: ObjectCode | undefined;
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

function makeTable(fields: readonly Member[]): Table {
  const rows = fields.map(({ node, name }) => rowOf(node, name));
  // An optional field may have no key, and so may one whose hook gives undefined.
  const unsure = rows.findIndex((row) =>
    row.isInherited || row.index === NONE || row.undefinedMark !== NONE ||
    row.kind === "transform" || row.kind === "refine"
  );
  const sure = unsure < 0 ? rows : rows.slice(0, unsure);
  return {
    rows,
    hasSpread: rows.some((row) => row.spread),
    sample: objectOf(rows),
    template: sure.length >= FEWEST_COPIED && objectOf(sure),
  };
}

function objectOf(rows: readonly Row[]): object {
  return Object.fromEntries(rows.map(({ name }) => [name, null]));
}

const tables = /* @__PURE__ */ new WeakMap<readonly Member[], Table>();

/** It is made at the first use, since a lazy field may not be defined before. */
export function tableOf(fields: readonly Member[]): Table {
  if (!tables.has(fields)) tables.set(fields, makeTable(fields));
  return tables.get(fields)!;
}

/** Engines copy an object's keys in one go, and filling them in is faster than adding each. */
export function newObject({ template }: Table): object {
  return template === false
    ? {}
    : IS_BUN
    ? { ...template }
    : Object.assign({}, template);
}
