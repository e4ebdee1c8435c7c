// Reads the fields of a record, or the items of an array, in one loop. The commonest are
// read in line. Any other goes to its row's own step, which alone decides what is an error.

import { shortVarint } from "../../wire/varint_layout.ts";
import { type Decoding, FAILED, type Failed } from "../decoding.ts";
import {
  AS_BOOL,
  AS_INT,
  AS_TEXT,
  AS_UINT,
  AS_VECTOR,
  type Row,
  setField,
} from "./row.ts";
import { newObject, type Table, tableIn } from "./table.ts";

/** Stands for the index where no element is, and is that of no row. */
const NO_ELEMENT = 0xff;

/** A count is only declared, so a longer array grows as its items come. */
export const MOST_RESERVED = 1024;

/** Makes an object or an array of the elements from `position` on, in a vector of `count`. */
export function readElements(
  decoding: Decoding,
  table: Table,
  position: number,
  count: number,
): object | Failed {
  const { rows, isArray } = table;
  const length = isArray ? count : rows.length;
  if (
    count - position < length &&
    !weighMissing(decoding, rows, 0, count - position)
  ) return FAILED;
  const object = isArray
    ? new Array(Math.min(length, MOST_RESERVED))
    : newObject(table);
  const { reader } = decoding;
  const { source, end, window } = reader;
  let at = reader.position;
  for (let i = 0; i < length; i++, position++) {
    const row = rows[isArray ? 0 : i]!;
    const index = position < count && at + 1 < end ? source[at]! : NO_ELEMENT;
    let next = at + 2;
    let value: unknown;
    if (index === row.index) {
      let short = source[at + 1]!;
      if (short >= 0x80) short = shortVarint(source, next++ - 1, end);
      const { shortcut } = row;
      if (short < 0) value = undefined;
      else if (shortcut === AS_TEXT) {
        if (short <= end - next) value = window.decode(next, next += short);
      } else if (shortcut === AS_UINT) value = short;
      else if (shortcut === AS_BOOL) {
        value = short < 2 ? short === 1 : undefined;
      } else if (shortcut === AS_VECTOR) {
        if (short <= end - next) {
          value = readNested(decoding, row, next, next += short);
        }
      } else if (shortcut === AS_INT) value = short >> 1 ^ -(short & 1);
    } else if (index === row.nullIndex) {
      if (source[at + 1] === 0) value = null;
    } else if (index === row.absentIndex && source[at + 1] === 0 && !isArray) {
      at = next;
      continue;
    }
    if (value === undefined) {
      reader.position = at;
      if (index === row.index) value = row.read(decoding);
      else if (row.spread) {
        const size = readSpreadField(
          decoding,
          rows,
          i,
          object,
          position,
          count,
        );
        if (size < 0) return FAILED;
        position += size - 1;
      } else if (position < count) value = row.node.read(decoding);
      else value = decoding.missing(row.node);
      next = reader.position;
    }
    // The first test is cheaper than comparing values of many types.
    if (typeof value === "symbol" && value === FAILED) {
      return decoding.within(position, isArray ? i : row.name);
    }
    if (isArray) (object as unknown[])[i] = value;
    else setField(object, row, value);
    at = next;
  }
  reader.position = at;
  return position >= count ||
      decoding.readNewer(object, table.kept, position, count)
    ? object
    : FAILED;
}

/**
 * Reads the vector in `[start, end)` without its schema's step, which saves a tenth on nested records.
 * It gives undefined, having changed nothing, unless the header is plainly valid.
 */
function readNested(
  decoding: Decoding,
  row: Row,
  start: number,
  end: number,
): unknown {
  const { reader, settings, depth } = decoding;
  const count = shortVarint(reader.source, start, end);
  const elements = decoding.elements + count;
  if (
    count < 0 || depth >= settings.maxDepth ||
    elements > settings.maxElements ||
    elements + decoding.weight > settings.maxWeight ||
    decoding.headless !== undefined && depth <= decoding.headless.depth + 1
  ) return;
  const outerEnd = reader.end;
  reader.position = start + (count < 0x80 ? 1 : 2);
  reader.end = end;
  decoding.elements = elements;
  decoding.depth = depth + 1;
  const value = readElements(decoding, tableIn(row), 0, count);
  if (value === FAILED || reader.position !== end && !reader.atEnd()) {
    return FAILED;
  }
  decoding.depth = depth;
  reader.end = outerEnd;
  return value;
}

/** Sets the field of the row `i`, and returns how many elements it took, or -1. */
function readSpreadField(
  decoding: Decoding,
  rows: readonly Row[],
  i: number,
  object: object,
  position: number,
  count: number,
): number {
  const row = rows[i]!;
  const spread = row.spread!;
  const left = Math.max(count - position, 0);
  const value = spread.read(decoding, left, row.read);
  if (value === FAILED) {
    decoding.within(position + spread.faultyElement(decoding.trail), row.name);
    return -1;
  }
  setField(object, row, value);
  const size = left - decoding.takeUnread();
  return weighMissing(decoding, rows, i + 1, count - position - size)
    ? size
    : -1;
}

/** A missing field costs time and may cost memory, though it takes no bytes. This weighs those up to the next spread. */
function weighMissing(
  decoding: Decoding,
  rows: readonly Row[],
  first: number,
  elementsLeft: number,
): boolean {
  let end = first;
  while (end < rows.length && !rows[end]!.spread) end++;
  const missing = end - first - Math.max(elementsLeft, 0);
  return missing <= 0 || decoding.weigh(missing);
}
