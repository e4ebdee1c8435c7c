// Writes the elements of a record. The commonest values are written in
// line. Any other goes to its row's own step, which alone decides what is an error.

import type { Keyed } from "../define_own.ts";
import type { Encoding } from "../encoding.ts";
import { NONE, type Row } from "./row.ts";
import type { Table } from "./table.ts";

function writeField(encoding: Encoding, row: Row, value: unknown): boolean {
  const { writer } = encoding;
  if (value === undefined || value === null) {
    const mark = value === null ? row.nullMark : row.undefinedMark;
    return mark === NONE
      ? row.node.write(encoding, value) || encoding.refused(value)
      : writer.header(mark, 0, 0);
  }
  return row.kind === "string" && typeof value === "string"
    ? writer.string(value)
    : row.write(encoding, value);
}

/** Writes an object's fields, and returns how many elements those are, or -1. */
export function writeFields(
  encoding: Encoding,
  { rows, hasSpread }: Table,
  object: object,
): number {
  const { writer } = encoding;
  let i = 0;
  /** The elements of spreads, beyond one for each. */
  let further = 0;
  try {
    // In a for-in loop engines read `object[key]` without a look-up, and keys mostly come in the schema's order.
    for (const key in hasSpread || encoding.survey ? undefined : object) {
      for (let isFound = false; !isFound && i < rows.length; i++) {
        const row = rows[i]!;
        isFound = row.name === key && !row.isInherited;
        const isWritten = isFound
          ? writeField(encoding, row, (object as Keyed)[key])
          : writeByName(encoding, row, object);
        if (!isWritten) return blame(encoding, row, i);
      }
      if (i === rows.length) break;
    }
    for (; i < rows.length; i++) {
      const row = rows[i]!;
      const start = writer.position;
      if (!writeByName(encoding, row, object)) break;
      if (row.spread) further += row.spread.spreadOut(writer, start) - 1;
    }
  } catch (thrown) {
    encoding.threw(thrown);
  }
  return i === rows.length
    ? i + further
    : blame(encoding, rows[i]!, i + further);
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

function writeByName(
  encoding: Encoding,
  row: Row,
  object: object,
): boolean {
  const parent = row.isInherited && !Object.hasOwn(object, row.name)
    ? Object.create(null)
    : object;
  // `validate` must see each field begin and end.
  return encoding.survey
    ? encoding.member(row.node, parent, row.name, true)
    : writeField(encoding, row, parent[row.name]);
}
