// How the engines that we know hash a number or a bigint. None uses a secret.
// A system test checks each against the real engine.

import { word } from "../../wire/uint64.ts";

/** Gives the low 32 bits of a hash, which choose the bucket. */
export type Hash = (key: number | bigint) => number;

export const ENGINE_HASHES: readonly Hash[] = [
  // V8 in Node and Deno.
  (key) => isInt32(key) ? wang32(key) : wang64(...halvesOf(key)),
  // The newer V8 in workerd.
  (key) => isInt32(key) ? rapid(0, key) : rapid(...halvesOf(key)),
  // JavaScriptCore, which hashes a number together with its type's tag.
  (key) => {
    if (isInt32(key)) return rapid(0xfffe_0000, key);
    const [high, low] = halvesOf(key);
    return rapid(high + 0x2_0000, low);
  },
];

function isInt32(key: number | bigint): key is number {
  return typeof key === "number" && (key | 0) === key;
}

/** The bits of a float, or of a bigint's magnitude. Bigint arithmetic would cost more than the Map. */
function halvesOf(key: number | bigint): [high: number, low: number] {
  if (typeof key === "number") word.setFloat64(0, key);
  else word.setBigUint64(0, key < 0n ? -key : key);
  return [word.getInt32(0), word.getInt32(4)];
}

/** Thomas Wang's mixer for 32 bits. */
function wang32(hash: number): number {
  hash = Math.imul(hash, 2 ** 15 - 1) - 1 | 0;
  hash = Math.imul(hash ^ hash >>> 12, 5);
  hash = Math.imul(hash ^ hash >>> 4, 2057);
  return hash ^ hash >>> 16;
}

/** Thomas Wang's mixer for 64 bits. */
function wang64(high: number, low: number): number {
  const multiply = (factor: number, less: number): void => {
    const product = (low >>> 0) * factor - less;
    high = Math.imul(high, factor) + Math.floor(product / 2 ** 32) | 0;
    low = product | 0;
  };
  const fold = (shift: number): void => {
    low ^= low >>> shift | high << 32 - shift;
    high ^= high >>> shift;
  };
  multiply(2 ** 18 - 1, 1);
  fold(31);
  multiply(21, 0);
  fold(11);
  multiply(65, 0);
  fold(22);
  return low;
}

/** rapidhash's mixer: the key with one constant times the key with another, its two halves folded. */
function rapid(high: number, low: number): number {
  const a1 = high ^ 0x2d35_8dcc, a0 = low ^ 0xaa6c_78a5;
  const b1 = high ^ 0x8bb8_4b93, b0 = low ^ 0x962e_acc9;
  const secondWord = highWord(a0, b0) + (Math.imul(a0, b1) >>> 0) +
    (Math.imul(a1, b0) >>> 0);
  const thirdWord = Math.imul(a1, b1) + highWord(a0, b1) + highWord(a1, b0) +
    Math.floor(secondWord / 2 ** 32);
  return Math.imul(a0, b0) ^ thirdWord;
}

/** The high word of an unsigned product. Taking off the exact low word leaves too little rounding to matter. */
function highWord(a: number, b: number): number {
  return Math.round(
    ((a >>> 0) * (b >>> 0) - (Math.imul(a, b) >>> 0)) / 2 ** 32,
  );
}
