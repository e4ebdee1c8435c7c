// The columns of an annotated dump.

import { countBytes } from "../../core/errors.ts";
import type { Reader } from "../../wire/reader.ts";
import {
  MAX_VARINT_SIZE,
  sizeFromFirstByte,
} from "../../wire/varint_layout.ts";

/** The most bytes on a line. Any varint fits. */
const SHOWN_BYTES = MAX_VARINT_SIZE;

const COLORS = { faint: 2, red: 31, cyan: 36 };

/** Deeper values are indented no further, or output would grow with the square of the depth. */
const DEEPEST_INDENT = 32;

export function indent(depth: number): string {
  return "  ".repeat(Math.min(depth, DEEPEST_INDENT));
}

export interface DumpRow {
  offset: number;
  hex: string;
  meaning: string;
  /** The kind of error, if this row is at fault. */
  fault?: string;
}

/** A row for the bytes `[start, end)` of a frame. */
export function rowOf(
  { source, origin }: Reader,
  start: number,
  end: number,
  meaning: string,
): DumpRow {
  const isLong = end - start > SHOWN_BYTES;
  const shown = source.subarray(start, isLong ? start + SHOWN_BYTES - 1 : end);
  const hex = Array.from(shown, (byte) => byte.toString(16).padStart(2, "0"))
    .join(" ");
  return { offset: origin + start, hex: isLong ? `${hex} ...` : hex, meaning };
}

/** The row of the field that an error points at, in a frame that ends at `end`. */
export function faultyRow(
  frame: Reader,
  end: number,
  error: { kind: string; offset: number; needed?: number },
  label: string,
): DumpRow {
  const start = error.offset - frame.origin;
  const row = error.needed
    ? rowOf(frame, start, end, `${label}${countBytes(error.needed)} missing`)
    : error.kind === "missing-field"
    ? rowOf(frame, start, start, `${label}missing`)
    : rowOf(
      frame,
      start,
      Math.min(end, start + sizeFromFirstByte(frame.source[start]!)),
      `${label}refused`,
    );
  return {
    ...row,
    hex: row.hex || (error.needed ? "(end of input)" : "(none)"),
    fault: error.kind,
  };
}

export class Columns {
  readonly #hasColor: boolean;
  #hasHead = false;

  constructor(hasColor: boolean) {
    this.#hasColor = hasColor;
  }

  *lines(rows: Iterable<DumpRow>): Generator<string> {
    if (!this.#hasHead) yield this.#line("offset", "bytes", "meaning", "cyan");
    this.#hasHead = true;
    for (const { offset, hex, meaning, fault } of rows) {
      yield this.#line(`${offset}`, hex, meaning, fault ? "red" : "cyan");
      if (!fault) continue;
      const blank = " ".repeat(`${offset}`.length);
      yield this.#line(
        blank,
        "^".repeat(hex.length),
        this.#paint("red", `    ${fault}`),
        "red",
      );
    }
  }

  #line(
    offset: string,
    hex: string,
    meaning: string,
    color: keyof typeof COLORS,
  ): string {
    const place = this.#paint("faint", offset.padStart("offset".length));
    return `${place}  ${
      this.#paint(color, hex.padEnd(SHOWN_BYTES * 3))
    }  ${meaning}\n`;
  }

  #paint(color: keyof typeof COLORS, text: string): string {
    return this.#hasColor ? `\x1b[${COLORS[color]}m${text}\x1b[0m` : text;
  }
}
