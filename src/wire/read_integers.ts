import type { IntegerMode, Vector } from "../core/variant.ts";
import type { Reader } from "./reader.ts";
import { TWO_TO_32 } from "./uint64.ts";
import { sizeFromFirstByte } from "./varint_layout.ts";

/** Looking a small bigint up is up to three times as fast as making it. */
let smallBigints: bigint[] | undefined;

/** Reads a run of integers into `vector` from `i` on, and returns where it stopped. */
export function readIntegers(
  reader: Reader,
  view: DataView,
  vector: Vector<IntegerMode>,
  i: number,
): number {
  const bigints = reader.settings.integers === "bigint" &&
    (smallBigints ??= new Array(0x4000));
  const lastStart = reader.end - 10;
  let at = reader.position;
  for (; i < vector.length && at <= lastStart; i++) {
    // The index 00 and the next two bytes.
    const head = view.getInt32(at) >>> 8;
    if (head < 0xc000) {
      const value = head < 0x8000 ? head >> 8 : head & 0x3fff;
      at += head < 0x8000 ? 2 : 3;
      // Two stores, since one that takes only numbers needs no write barrier.
      if (bigints) vector[i] = bigints[value] ??= BigInt(value);
      else vector[i] = value;
    } else if (head < 0xf100) {
      const size = head >= 0xf000 ? 5 : head >= 0xe000 ? 4 : 3;
      const value = size === 5
        ? view.getUint32(at + 2)
        : view.getInt32(at + 1) << size >>> 32 - 7 * size;
      at += 1 + size;
      // Engines make a bigint several times faster from what they know has 32 bits.
      if (bigints) vector[i] = BigInt(value >>> 0);
      else vector[i] = value;
    } else if (head < 0xfe00) {
      const size = sizeFromFirstByte(head >> 8);
      const high = view.getInt32(at + 1) << size >>> 64 - 7 * size;
      const value = high * TWO_TO_32 + view.getUint32(at + size - 3);
      at += 1 + size;
      vector[i] = bigints ? BigInt(value) : value;
    } else if (bigints && head >> 8 === 0xff) {
      vector[i] = view.getBigUint64(at + 2);
      at += 10;
    } else break;
  }
  reader.position = at;
  return i;
}
