// Reads the fields of a record in one loop. The commonest are
// read in line. Any other goes to its row's own step, which alone decides what is an error.

import { type Decoding, FAILED } from "../decoding.ts";
import { type Row, setField } from "./row.ts";
import type { Table } from "./table.ts";

/** Stands for the index where no element is, and is that of no row. */
const NO_ELEMENT = 0xff;

/**
 * Reads an object's fields from the element at `position` on, in a vector of `count`.
 * Returns the position after them, or -1.
 */
export function readFields(
  decoding: Decoding,
  { rows }: Table,
  object: object,
  position: number,
  count: number,
): number {
  if (
    count - position < rows.length &&
    !weighMissing(decoding, rows, 0, count - position)
  ) return -1;
  const { reader } = decoding;
  const { source, end, window } = reader;
  let at = reader.position;
  for (let i = 0; i < rows.length; i++, position++) {
    const row = rows[i]!;
    const index = position < count && at + 1 < end ? source[at]! : NO_ELEMENT;
    let next = at + 2;
    let value: unknown;
    if (index === row.index) {
      // A varint of one or two bytes, unless it is padded. Any other is -1 here.
      let short = source[at + 1]!;
      if (short >= 0x80) {
        short = short < 0xc0 && next < end
          ? (short & 0x3f) << 8 | source[next++]!
          : -1;
        if (short < 0x80) short = -1;
      }
      if (short >= 0) {
        const { kind } = row;
        if (kind === "string") {
          if (short <= end - next) value = window.decode(next, next += short);
        } else if (kind === "uint") value = short;
        else if (kind === "int") value = short >> 1 ^ -(short & 1);
        else if (kind === "bool" && short < 2) value = short === 1;
      }
    } else if (index === row.nullIndex) {
      if (source[at + 1] === 0) value = null;
    } else if (index === row.absentIndex && source[at + 1] === 0) {
      at = next;
      continue;
    }
    if (value === undefined) {
      reader.position = at;
      const { spread } = row;
      if (spread) {
        const size = spread.size(decoding, Math.max(count - position, 0));
        value = size < 0 ? FAILED : spread.read(decoding, size, row.read);
        if (value === FAILED) position += spread.faultyElement(decoding.trail);
        else if (
          weighMissing(decoding, rows, i + 1, count - (position += size))
        ) position--;
        else return -1;
      } else if (index === row.index) value = row.read(decoding);
      else if (position < count) value = row.node.read(decoding);
      else value = decoding.missing(row.node);
      if (value === FAILED) {
        decoding.within(position, row.name);
        return -1;
      }
      next = reader.position;
    }
    setField(object, row, value);
    at = next;
  }
  reader.position = at;
  return position;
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
