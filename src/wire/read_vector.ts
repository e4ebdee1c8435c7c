import { readRun } from "./read_run.ts";
import type { Reader } from "./reader.ts";
import type { IntegerMode, Vector } from "../core/variant.ts";

/** In a shorter vector, runs do not repay their set-up. */
const SHORTEST_RUN = 16;

/** Reads a count and its elements, or leaves the first fault in the reader. */
export function readVector(reader: Reader): Vector<IntegerMode> | undefined {
  const count = reader.count();
  if (count < 0) return;
  const vector: Vector<IntegerMode> = new Array(countThatFits(reader, count));
  const { source } = reader;
  const view = count < SHORTEST_RUN
    ? undefined
    : new DataView(source.buffer, source.byteOffset, source.length);
  for (let i = 0; i < count; i++) {
    if (view && (i = readRun(reader, view, vector, i)) === count) break;
    const variant = reader.variant();
    if (variant === undefined) {
      reader.element = i;
      return;
    }
    vector[i] = variant;
  }
  return vector;
}

/** Memory follows the bytes present, and an element takes two or more. */
export function countThatFits(reader: Reader, count: number): number {
  return Math.min(count, Math.floor((reader.end - reader.position) / 2));
}
