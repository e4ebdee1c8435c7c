// The rows of a dump without a schema. It holds one element at a time.

import { Buffer } from "node:buffer";
import { countBytes, type DecodeError } from "../../core/errors.ts";
import { DEFAULTS, type Settings } from "../../core/options.ts";
import { type Result, success } from "../../core/result.ts";
import { BYTES, KIND_NAMES, STRING, UINT } from "../../core/variant.ts";
import type { Framing } from "../../stream/framing.ts";
import { decodeLossy } from "../../wire/decode_utf8.ts";
import { failureOf, Reader } from "../../wire/reader.ts";
import { skipWholeVector } from "../../wire/skip_element.ts";
import { shortestSize } from "../../wire/varint_layout.ts";
import { quote, shorten } from "../escape.ts";
import { type DumpRow, faultyRow, indent, rowOf } from "./columns.ts";

/**
 * Gives the rows of each count and element. A failure follows the rows that show it.
 * Bytes that are a vector are opened, down to `maxDepth`. Vectors are numbered from `first`.
 */
export const vectorRows =
  (maxDepth: number, first = 0): Framing<Iterable<DumpRow>, DecodeError> =>
  (scanner) => {
    let vector = first;
    let count = 0;
    let element = 0;
    let failure: Result<never, DecodeError> | undefined;
    return () => {
      const isCount = element === count;
      // No bytes are a sound stream, but whoever inspects them expected a vector.
      if (
        failure ||
        isCount && scanner.isIdle && (vector > first || !scanner.ended)
      ) return failure;
      if (isCount) scanner.spent = 0;
      const isWhole = isCount
        ? (count = scanner.count(false)) >= 0
        : scanner.elements(1) > 0;
      if (!isWhole && scanner.canResume) {
        if (isCount) count = element;
        return;
      }
      const frame = scanner.takeFrame(
        isWhole ? scanner.reader.position : scanner.reader.end,
      );
      scanner.spent += frame.end - frame.position;
      if (isCount) element = 0;
      else frame.element = element++;
      const start = frame.position;
      const rows = isCount
        ? countRows(frame, `vector ${vector++}`)
        : elementRows(frame);
      if (frame.fault) {
        scanner.blameLimit(frame);
        failure = failureOf(frame);
        rows.push(...faultRows(frame, frame.fault, rows));
      }
      const nested = !isCount && !frame.fault && maxDepth > 1 &&
        vectorIn(frame, start, true);
      return success(nested ? withNestedRows(rows, nested, maxDepth) : rows);
    };
  };

/** What is nested is only a guess, so no option makes it a fault. */
const GUESSED: Settings = {
  ...DEFAULTS,
  invalidUtf8: "bytes",
  maxElements: Infinity,
};

/** A reader of the element at `start`, which was just read, if that is bytes that hold exactly one vector. */
function vectorIn(
  { source, origin, position: end }: Reader,
  start: number,
  copies = false,
): Reader | undefined {
  const element = source.subarray(start, end);
  const reader = new Reader(
    copies ? new Uint8Array(element) : element,
    GUESSED,
  );
  reader.origin = origin + start;
  if (reader.index() !== BYTES) return;
  const first = reader.position = reader.payload(BYTES);
  if (!skipWholeVector(reader)) return;
  reader.position = first;
  return reader;
}

/** Follows an element's rows with those of the vector in it. It keeps its own stack, since `maxDepth` may be high. */
function* withNestedRows(
  rows: DumpRow[],
  outermost: Reader,
  maxDepth: number,
): Generator<DumpRow> {
  const open: Reader[] = [];
  function* indented(rows: DumpRow[]): Generator<DumpRow> {
    const space = indent(2 * open.length);
    for (const row of rows) yield { ...row, meaning: space + row.meaning };
  }
  function* enter(vector: Reader): Generator<DumpRow> {
    open.push(vector);
    yield* indented(countRows(vector, "perhaps a vector"));
  }
  yield* rows;
  yield* enter(outermost);
  for (let vector; (vector = open.at(-1));) {
    const start = vector.position;
    if (start === vector.end) {
      open.pop();
      continue;
    }
    vector.element++;
    yield* indented(elementRows(vector));
    const nested = open.length + 1 < maxDepth && vectorIn(vector, start);
    if (nested) yield* enter(nested);
  }
}

function varintRow(frame: Reader, start: number, meaning: string): DumpRow {
  const size = frame.position - start;
  const isPadded = size > 1 && size > shortestSize(frame.high, frame.low);
  return rowOf(
    frame,
    start,
    frame.position,
    isPadded ? `${meaning} (padded)` : meaning,
  );
}

function countRows(frame: Reader, label: string): DumpRow[] {
  const start = frame.position;
  const count = frame.count();
  return count < 0 ? [] : [varintRow(frame, start, `${label}: count ${count}`)];
}

/** The rows that are sound. */
function elementRows(frame: Reader): DumpRow[] {
  const indexStart = frame.position;
  const index = frame.index();
  if (index < 0) return [];
  const rows = [
    varintRow(
      frame,
      indexStart,
      `  element ${frame.element}: ${KIND_NAMES[index]}`,
    ),
  ];
  const start = frame.position;
  const value = index === UINT ? frame.integer() ?? -1 : frame.number("length");
  if (value < 0) return rows;
  rows.push(
    varintRow(
      frame,
      start,
      `    ${index === UINT ? "value" : "length"} ${value}`,
    ),
  );
  if (index === UINT || value === 0) return rows;
  const payloadStart = frame.position;
  frame.position = start;
  const payload = index === STRING ? frame.string() : frame.bytes();
  if (payload === undefined) return rows;
  const meaning = typeof payload === "string"
    ? quote(shorten(payload))
    : countBytes(payload.length) + (index === STRING ? ", not UTF-8" : "");
  return [
    ...rows,
    rowOf(frame, payloadStart, frame.position, `    ${meaning}`),
  ];
}

function faultRows(
  frame: Reader,
  fault: DecodeError,
  sound: DumpRow[],
): DumpRow[] {
  // A limit is blamed on the length, which has its row already.
  if (sound.at(-1)?.offset === fault.offset) sound.pop();
  if (fault.kind !== "invalid-utf8") {
    return [faultyRow(frame, frame.end, fault, "    ")];
  }
  const start = fault.offset - frame.origin;
  const bytes = frame.source.subarray(start, frame.end);
  const repaired = Buffer.from(decodeLossy(bytes));
  let size = repaired.findIndex((byte, i) => byte !== bytes[i]);
  // A bad sequence may start as U+FFFD does.
  while (repaired[size]! >> 6 === 0b10) size--;
  const text = decodeLossy(bytes.subarray(0, size));
  return [
    ...size > 0
      ? [rowOf(frame, start, start + size, `    ${quote(shorten(text))}`)]
      : [],
    {
      ...rowOf(frame, start + size, frame.end, "    not UTF-8"),
      fault: fault.kind,
    },
  ];
}
