// Reads the fields of a record in one loop. The commonest are
// read in line. Any other goes to its row's own step, which alone decides what is an error.

import { type Decoding, FAILED } from "../decoding.ts";
import { type Row, setField } from "./row.ts";

/** Stands for the index where no element is, and is that of no row. */
const NO_ELEMENT = 0xff;

/**
 * Reads an object's fields from the next `count` elements. Any further ones are missing.
 * `first` is the position of the first element in its vector.
 */
export function readFields(
  decoding: Decoding,
  rows: readonly Row[],
  object: object,
  first: number,
  count: number,
): boolean {
  // A missing field costs time and may cost memory, though it takes no bytes.
  const missing = rows.length - Math.max(count, 0);
  if (missing > 0 && !decoding.weigh(missing)) return false;
  const { reader } = decoding;
  const { source, end, window } = reader;
  let at = reader.position;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const index = i < count && at + 1 < end ? source[at]! : NO_ELEMENT;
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
      value = index === row.index
        ? row.read(decoding)
        : i < count
        ? row.node.read(decoding)
        : decoding.missing(row.node);
      if (value === FAILED) {
        decoding.within(first + i, row.name);
        return false;
      }
      next = reader.position;
    }
    setField(object, row, value);
    at = next;
  }
  reader.position = at;
  return true;
}
