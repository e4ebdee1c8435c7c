// The rows of a dump without a schema. It holds one element at a time.

import { countBytes, type DecodeError } from "../../core/errors.ts";
import { type Result, success } from "../../core/result.ts";
import { KIND_NAMES, STRING, UINT } from "../../core/variant.ts";
import type { Framing } from "../../stream/framing.ts";
import { failureOf, type Reader } from "../../wire/reader.ts";
import { shortestSize } from "../../wire/varint_layout.ts";
import { quote, shorten } from "../escape.ts";
import { decodeUtf8Prefix } from "../forms/text.ts";
import { faultyRow, type Row, rowOf } from "./layout.ts";

/** Gives the rows of each count and element. A failure follows the rows that show it. */
export const vectorRows: Framing<Iterable<Row>, DecodeError> = (scanner) => {
  let vector = 0;
  let count = 0;
  let element = 0;
  let failure: Result<never, DecodeError> | undefined;
  return () => {
    const isCount = element === count;
    // No bytes are a sound stream, but whoever inspects them expected a vector.
    if (
      failure || isCount && scanner.isIdle && (vector > 0 || !scanner.ended)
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
    const rows = isCount ? countRows(frame, vector++) : elementRows(frame);
    if (frame.fault) {
      scanner.blameLimit(frame);
      failure = failureOf(frame);
      rows.push(...faultRows(frame, frame.fault, rows));
    }
    return success(rows);
  };
};

function varintRow(frame: Reader, start: number, meaning: string): Row {
  const size = frame.position - start;
  const isPadded = size > 1 && size > shortestSize(frame.high, frame.low);
  return rowOf(
    frame,
    start,
    frame.position,
    isPadded ? `${meaning} (padded)` : meaning,
  );
}

function countRows(frame: Reader, vector: number): Row[] {
  const start = frame.position;
  const count = frame.count();
  return count < 0
    ? []
    : [varintRow(frame, start, `vector ${vector}: count ${count}`)];
}

/** The rows that are sound. */
function elementRows(frame: Reader): Row[] {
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

function faultRows(frame: Reader, fault: DecodeError, sound: Row[]): Row[] {
  // A limit is blamed on the length, which has its row already.
  if (sound.at(-1)?.offset === fault.offset) sound.pop();
  if (fault.kind !== "invalid-utf8") {
    return [faultyRow(frame, frame.end, fault, "    ")];
  }
  const start = fault.offset - frame.origin;
  const { text, size } = decodeUtf8Prefix(
    frame.source.subarray(start, frame.end),
  );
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
