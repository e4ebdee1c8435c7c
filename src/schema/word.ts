// Integer elements as 64 bits: whole in `word`, cast from an int64, or in zigzag form.

import { UINT } from "../core/variant.ts";
import { TWO_TO_32, word } from "../wire/uint64.ts";
import type { Decoding } from "./decoding.ts";
import type { Encoding } from "./encoding.ts";

const TWO_TO_31 = 0x8000_0000;

/** Reads an integer element into `word`. Returns where its value starts, or -1. */
export function readWord(decoding: Decoding): number {
  const { reader } = decoding;

  const start = decoding.integer();
  word.setInt32(0, reader.high);
  word.setInt32(4, reader.low);
  return start;
}

export function writeWord({ writer }: Encoding): true {
  return writer.header(UINT, word.getInt32(0), word.getInt32(4));
}

/** `word` as an int64. Exact for a safe integer, and never a safe integer otherwise. */
export function signedWord(): number {
  return word.getInt32(0) * TWO_TO_32 + word.getUint32(4);
}

/** Writes a safe integer as a cast to uint64 gives it. */
export function writeCast({ writer }: Encoding, value: number): true {
  return writer.header(UINT, Math.floor(value / TWO_TO_32) | 0, value | 0);
}

/** Returns false, with no fault, if an int64 cannot hold the value. */
export function loadSigned(value: bigint): boolean {
  word.setBigInt64(0, value);
  return BigInt.asIntN(64, value) === value;
}

/** In halves, because twice a safe integer need not be one. */
export function writeZigzag({ writer }: Encoding, value: number): true {
  const sign = value < 0 ? 1 : 0;
  const magnitude = sign ? -1 - value : value;
  return writer.header(UINT, magnitude / TWO_TO_31 | 0, magnitude << 1 | sign);
}

/** Exact for a safe integer, and never a safe integer otherwise. */
export function fromZigzag(high: number, low: number): number {
  const magnitude = (high >>> 0) * TWO_TO_31 + (low >>> 1);
  return low & 1 ? -1 - magnitude : magnitude;
}

export function bigintFromZigzag(high: number, low: number): bigint {
  const sign = -(low & 1);
  word.setUint32(0, high >>> 1 ^ sign);
  word.setUint32(4, (low >>> 1 | high << 31) ^ sign);
  return word.getBigInt64(0);
}
