// A spread takes several elements, so a record that has one is cut into segments, each with a table of its own.

import type { Trail } from "../errors.ts";
import { isSpread, type Member, type Spread } from "../node.ts";
import { type Row, rowOf } from "../table/row.ts";

/** Fields of one element each, and the spread that follows them. */
export interface Segment {
  readonly rows: readonly Row[];
  readonly spread: SpreadField | undefined;
}

/** What the loops need of a spread. Schemas have many shapes, so reading it there is slow. */
export interface SpreadField {
  readonly node: Spread;
  readonly isCounted: boolean;
  readonly isFlat: boolean;
  readonly width: number;
  /** The row of its collection or `coded`, under the field's name. */
  readonly row: Row;
}

export function spreadFieldOf(node: Spread, name = ""): SpreadField {
  return {
    node,
    isCounted: node.kind === "counted",
    isFlat: node.flat,
    width: node.width(),
    row: rowOf(node.inner, name),
  };
}

export function segmentsOf(fields: readonly Member[]): Segment[] {
  const segments: Segment[] = [];
  let rows: Row[] = [];
  for (const { name, node } of fields) {
    if (isSpread(node)) {
      segments.push({ rows, spread: spreadFieldOf(node, name) });
      rows = [];
    } else rows.push(rowOf(node, name));
  }
  if (rows.length > 0) segments.push({ rows, spread: undefined });
  return segments;
}

/** Which of a spread's elements a fault lies in. A fault of the whole collection lies in the first. */
export function faultyElement(
  { isCounted, isFlat, width }: SpreadField,
  trail: Trail | undefined,
): number {
  if (!trail || trail.element < 0) return 0;
  const element = isFlat
    ? trail.element * width + elementOf(trail.inner)
    : trail.element;
  return isCounted ? 1 + element : element;
}

/** Which element of a vector a fault lies in, or else its first. */
export function elementOf(trail: Trail | undefined): number {
  return Math.max(trail?.element ?? 0, 0);
}
