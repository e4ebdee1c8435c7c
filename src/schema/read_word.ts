import { UINT } from "../core/variant.ts";
import { word } from "../wire/uint64.ts";
import { loadVarint, sizeFromFirstByte } from "../wire/varint_layout.ts";
import type { Decoding } from "./decoding.ts";

/** Reads an integer element into `word`. Returns where its value starts, or -1. */
export function readWord(decoding: Decoding): number {
  const { reader } = decoding;
  const { source, position } = reader;
  // Floats and times are long varints, which the Reader's loop takes twice as long over.
  const end = position + 1 + sizeFromFirstByte(source[position + 1]!);
  if (
    end <= reader.end && source[position] === UINT && !reader.settings.canonical
  ) {
    loadVarint(source, position + 1, reader.position = end);
    return position + 1;
  }
  const start = decoding.integer();
  word.setInt32(0, reader.high);
  word.setInt32(4, reader.low);
  return start;
}
