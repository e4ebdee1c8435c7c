// A spread is written by the ordinary step of its collection, as a nested vector. Its header is
// then taken out, and the record's count is put right once all its fields are written.

import { BYTES, UINT } from "../../core/variant.ts";
import { correctCount } from "../../wire/correct_count.ts";
import { Reader } from "../../wire/reader.ts";
import { skipElement, skipElements } from "../../wire/skip_element.ts";
import type { Writer } from "../../wire/writer.ts";
import { writeCode } from "../codes.ts";
import { OWN_BYTES } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import { elementOf } from "../errors.ts";
import {
  absentIndexOf,
  type Code,
  isSpread,
  type Member,
  type Spread,
} from "../node.ts";

export function spreadOut(
  writer: Writer,
  start: number,
  spread: Spread,
): number {
  const reader = readerAt(writer, start);
  const count = enterWritten(reader);
  if (count < 0) return 1;
  const width = spread.width();
  const items = spread.flat ? count : count / width;
  const prefix = spread.kind === "counted" ? 1 : 0;
  writer.position = start;
  // This is never longer than the header that it replaces.
  if (prefix) writer.header(UINT, 0, items);
  if (!spread.flat) moveBack(writer, reader.position, reader.end);
  else {
    for (let i = 0; i < items; i++) {
      const fields = enterWritten(reader);
      const { position } = reader;
      skipElements(reader, Math.min(width, fields));
      moveBack(writer, position, reader.position);
      // Kept elements would be taken for the next item.
      skipElements(reader, fields - width);
    }
  }
  return prefix + items * width;
}

/** Writes a vector of a code and the elements of a record, which `writeRecord` writes as a vector. */
export function writeCase(
  encoding: Encoding,
  code: Code,
  fields: readonly Member[],
  writeRecord: () => boolean,
): boolean {
  const { writer } = encoding;
  const start = encoding.enter(0);
  if (start < 0) return false;
  const first = writer.position;
  writeCode(writer, code);
  const at = writer.position;
  // The record is the same vector, and so no level deeper.
  const isNested = --encoding.depth > 0;
  if (!writeRecord()) return encoding.within(1 + elementOf(encoding.trail));
  encoding.depth++;
  const reader = readerAt(writer, at);
  let count = isNested ? enterWritten(reader) : reader.count();
  const { position, end } = reader;
  const marks = end > position && writer.buffer[end - 1] === 0
    ? finalMarks(reader, fields)
    : 0;
  count -= marks;
  writer.position = at;
  moveBack(writer, position, end - marks * MARK_SIZE);
  correctCount(writer, first, 1 + count);
  return encoding.leave(start);
}

const MARK_SIZE = 2;

/** How many marks for absent fields end the elements. */
function finalMarks(reader: Reader, fields: readonly Member[]): number {
  const { source } = reader;
  let marks = 0;
  for (const { node } of fields) {
    if (node.kind === "rest") break;
    const at = reader.position;
    const layout = node.layout();
    const isMark = layout.form === "optional" &&
      source[at] === absentIndexOf(layout) && source[at + 1] === 0;
    marks = isMark ? marks + 1 : 0;
    skipElement(reader);
    if (isSpread(node)) skipElements(reader, reader.low * node.width());
  }
  // What is left are kept elements, or those of a rest.
  return reader.position === reader.end ? marks : 0;
}

function readerAt({ buffer, position }: Writer, start: number): Reader {
  const reader = new Reader(buffer, OWN_BYTES, position);
  reader.position = start;
  return reader;
}

/** Steps over a nested vector's header, and returns its count. It gives -1 for the zero that `validate` writes in place of a faulty value. */
function enterWritten(reader: Reader): number {
  const index = reader.index();
  reader.number("length");
  return index === BYTES ? reader.count() : -1;
}

/** Moves bytes that were written further on to the writer's position. */
function moveBack(writer: Writer, start: number, end: number): void {
  writer.buffer.copyWithin(writer.position, start, end);
  writer.position += end - start;
}
