// Writes the elements of a record. The commonest values are written in
// line. Any other goes to its row's own step, which alone decides what is an error.

import type { Keyed } from "../define_own.ts";
import type { Encoding } from "../encoding.ts";
import { NONE, type Row } from "./row.ts";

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

/** Writes an object's fields. The element of the first is at the position `first`. */
export function writeFields(
  encoding: Encoding,
  rows: readonly Row[],
  object: object,
  first: number,
): boolean {
  let i = 0;
  try {
    // In a for-in loop engines read `object[key]` without a look-up, and keys mostly come in the schema's order.
    for (const key in encoding.survey ? undefined : object) {
      for (let isFound = false; !isFound && i < rows.length; i++) {
        const row = rows[i]!;
        isFound = row.name === key && !row.isInherited;
        const isWritten = isFound
          ? writeField(encoding, row, (object as Keyed)[key])
          : writeByName(encoding, row, object);
        if (!isWritten) return encoding.within(first + i, row.name);
      }
      if (i === rows.length) break;
    }
    while (i < rows.length && writeByName(encoding, rows[i]!, object)) i++;
  } catch (thrown) {
    encoding.threw(thrown);
  }
  return i === rows.length || encoding.within(first + i, rows[i]!.name);
}

export function writeByName(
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
