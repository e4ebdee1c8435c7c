// A spread is written by the ordinary step of what it holds, as a nested vector. Its header is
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
  beneath,
  childrenOf,
  type Code,
  type Member,
  type Node,
  type NodeOf,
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
  writer.position = start;
  if (spread.kind === "inline") return spreadOutInline(writer, reader, spread);
  const width = spread.width();
  const items = spread.flat ? count : count / width;
  const prefix = spread.kind === "counted" ? 1 : 0;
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

/** Leaves out what it kept, and puts back the marks that a case has dropped. */
function spreadOutInline(
  writer: Writer,
  reader: Reader,
  inline: Spread,
): number {
  const start = reader.position;
  const dropped: Node[] = [];
  const count = skipField(reader, inline, dropped);
  moveBack(writer, start, reader.position);
  for (const node of dropped) writer.header(absentIndexOf(node.layout()), 0, 0);
  return count;
}

/** Steps over what was written for a field that is no rest, and returns how many elements that should be. */
function skipField(reader: Reader, node: Node, dropped?: Node[]): number {
  if (node.kind !== "inline") {
    if (skipElement(reader) < 0) dropped?.push(node);
    if (node.kind !== "counted") return 1;
    const count = reader.low * node.width();
    skipElements(reader, count);
    return 1 + count;
  }
  const core = beneath(node, (each) => !("fields" in each || "cases" in each));
  const isCoded = core.kind === "coded";
  let count = isCoded ? 1 : 0;
  for (const field of isCoded ? fieldsOfCode(reader, core) : childrenOf(core)) {
    count += skipField(reader, field, dropped);
  }
  return count;
}

/** Reads a code. After a fault, `validate` may have written one that has no case. */
function fieldsOfCode(
  reader: Reader,
  { cases, positionOfCode }: NodeOf<"coded">,
): readonly Node[] {
  const code = reader.variant();
  const position = positionOfCode(
    typeof code === "bigint" ? Number(code) : code,
  );
  const node = cases[position ?? -1]?.node;
  return node && node.kind !== "retired"
    ? childrenOf(beneath(node, ({ kind }) => kind !== "record"))
    : [];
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
    skipField(reader, node);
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
