// Writes the elements of a record. The commonest values are written in
// line. Any other goes to its row's own step, which alone decides what is an error.

import { UINT } from "../../core/variant.ts";
import { endRun, writeInRun } from "../../wire/text_run.ts";
import type { Keyed } from "../define_own.ts";
import type { Encoding } from "../encoding.ts";
import { AS_BOOL, AS_TEXT, AS_UINT, NONE, type Row } from "./row.ts";
import type { Table } from "./table.ts";

function writeValue(
  encoding: Encoding,
  row: Row,
  value: unknown,
): boolean {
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
      ? row.node.write(encoding, value) || encoding.refused(value)
      : writer.header(mark, 0, 0);
  }
  return row.write(encoding, value);
}

/** Writes an object's fields, and returns how many elements those are, or -1. */
export function writeFields(
  encoding: Encoding,
  table: Table,
  object: object,
): number {
  const { rows } = table;
  if (table.hasSpread || encoding.survey) {
    return writeByNames(encoding, rows, object, 0);
  }
  let i = 0;
  try {
    // In a for-in loop engines read `object[key]` without a look-up, and keys mostly come in the schema's order.
    for (const key in object) {
      for (; i < rows.length && rows[i]!.name !== key; i++) {
        if (!writeValue(encoding, rows[i]!, fieldOf(object, rows[i]!))) {
          return blame(encoding, rows[i]!, i);
        }
      }
      if (i === rows.length || rows[i]!.isInherited) break;
      if (!writeValue(encoding, rows[i]!, (object as Keyed)[key])) {
        return blame(encoding, rows[i]!, i);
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
        : writeValue(encoding, row, fieldOf(object, row)) && endRun(writer);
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
