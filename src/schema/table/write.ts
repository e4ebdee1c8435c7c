// Writes the fields of a record, or the items of an array. The commonest values are written
// in line. Any other goes to its row's own step, which alone decides what is an error.

import { UINT } from "../../core/variant.ts";
import { correctCount } from "../../wire/correct_count.ts";
import { endRun, writeInRun } from "../../wire/text_run.ts";
import type { Keyed } from "../define_own.ts";
import type { Encoding } from "../encoding.ts";
import { AS_BOOL, AS_TEXT, AS_UINT, AS_VECTOR, NONE, type Row } from "./row.ts";
import { type Table, tableIn } from "./table.ts";

export function writeRecord(
  encoding: Encoding,
  table: Table,
  object: object,
): boolean {
  const { writer } = encoding;
  const { rows, hasSpread } = table;
  const newer = encoding.keptIn(object, table.kept);
  const extra = newer?.[0] ?? 0;
  const start = encoding.enter(
    hasSpread ? 0 : rows.length + extra,
    table.lastSize,
  );
  if (start < 0) return false;
  const first = writer.position;
  const count = hasSpread || encoding.survey
    ? writeByNames(encoding, rows, object, 0)
    : writeByKeys(encoding, rows, object);
  if (count < 0) return false;
  if (newer) encoding.writeKept(newer);
  if (hasSpread) correctCount(writer, first, count + extra);
  table.lastSize = writer.position - first | 0;
  return encoding.leave(start);
}

export function writeItems(
  encoding: Encoding,
  table: Table,
  items: readonly unknown[],
): boolean {
  const row = table.rows[0]!;
  const count = items.length;
  const start = encoding.enter(count);
  if (start < 0) return false;
  let i = 0;
  try {
    // `validate` must see each item begin and end.
    if (encoding.survey) {
      while (i < count && encoding.member(row.node, items, i)) i++;
    } else while (i < count && writeValue(encoding, row, items[i])) i++;
  } catch (thrown) {
    encoding.threw(thrown);
  }
  return i < count ? encoding.within(i, i) : encoding.leave(start);
}

function writeField(encoding: Encoding, row: Row, value: unknown): boolean {
  return writeValue(encoding, row, value) || encoding.refused(value);
}

function writeValue(encoding: Encoding, row: Row, value: unknown): boolean {
  const { writer } = encoding;
  const { shortcut } = row;
  if (typeof value === "string" && shortcut === AS_TEXT) {
    return row.isInRun ? writeInRun(writer, value) : writer.string(value);
  }
  endRun(writer);
  if (typeof value === "number") {
    if (shortcut === AS_UINT && (value & 0x3fff_ffff) === value) {
      return writer.header(UINT, 0, value | 0);
    }
  } else if (typeof value === "boolean") {
    if (shortcut === AS_BOOL) return writer.header(UINT, 0, value ? 1 : 0);
  } else if (value === undefined || value === null) {
    const mark = value === null ? row.nullMark : row.undefinedMark;
    return mark === NONE
      ? row.node.write(encoding, value)
      : writer.header(mark, 0, 0);
  } else if (shortcut === AS_VECTOR && typeof value === "object") {
    const table = tableIn(row);
    if (table.isArray) {
      if (Array.isArray(value)) return writeItems(encoding, table, value);
    } else if (value.constructor === Object) {
      return writeRecord(encoding, table, value);
    }
  }
  return row.write(encoding, value);
}

/**
 * In a for-in loop engines read `object[key]` without a look-up, and keys mostly come in the
 * schema's order. Returns how many elements were written, or -1.
 */
function writeByKeys(
  encoding: Encoding,
  rows: readonly Row[],
  object: object,
): number {
  let i = 0;
  try {
    for (const key in object) {
      let row = rows[i];
      for (; row !== undefined && row.name !== key; row = rows[++i]) {
        if (!writeField(encoding, row, fieldOf(object, row))) {
          return blame(encoding, row, i);
        }
      }
      if (row === undefined || row.isInherited) break;
      if (!writeField(encoding, row, (object as Keyed)[key])) {
        return blame(encoding, row, i);
      }
      i++;
    }
  } catch (thrown) {
    endRun(encoding.writer);
    encoding.threw(thrown);
    return blame(encoding, rows[i]!, i);
  }
  endRun(encoding.writer);
  return i === rows.length ? i : writeByNames(encoding, rows, object, i);
}

/** The same for the rows from `i` on, by looking each up. */
function writeByNames(
  encoding: Encoding,
  rows: readonly Row[],
  object: object,
  i: number,
): number {
  const { writer, survey } = encoding;
  let position = i;
  try {
    for (; i < rows.length; i++) {
      const row = rows[i]!;
      const start = writer.position;
      // `validate` must see each field begin and end.
      const isWritten = survey
        ? encoding.member(row.node, ownerOf(object, row), row.name, true)
        : writeField(encoding, row, fieldOf(object, row)) && endRun(writer);
      if (!isWritten) break;
      position += row.spread?.spreadOut(writer, start) ?? 1;
    }
  } catch (thrown) {
    encoding.threw(thrown);
  }
  return i === rows.length ? position : blame(encoding, rows[i]!, position);
}

/** What every object inherits is no field's value. */
function ownerOf(object: object, { name, isInherited }: Row): object {
  return isInherited && !Object.hasOwn(object, name)
    ? Object.create(null)
    : object;
}

export function fieldOf(object: object, row: Row): unknown {
  return (ownerOf(object, row) as Keyed)[row.name];
}

function blame(
  encoding: Encoding,
  { name, spread }: Row,
  position: number,
): -1 {
  encoding.within(
    position + (spread?.faultyElement(encoding.trail) ?? 0),
    name,
  );
  return -1;
}
