// Keys that share a bucket, found without the models in the source. Counts are powers of two.

import * as s from "../../src/schema/mod.ts";

const wrap = BigInt.asUintN;

/** Undoes `x * factor` modulo 2^bits, by Newton's method. */
function divide(bits: number, x: bigint, factor: bigint): bigint {
  let inverse = factor;
  for (let i = 0; i < 6; i++) {
    inverse = wrap(bits, inverse * (2n - factor * inverse));
  }
  return wrap(bits, x * inverse);
}

/** Undoes `x ^ x >> shift`. */
function unfold(x: bigint, shift: bigint): bigint {
  let result = 0n;
  for (; x > 0n; x >>= shift) result ^= x;
  return result;
}

function unmixV8Long(x: bigint): bigint {
  x = divide(64, unfold(x, 22n), 65n);
  x = divide(64, unfold(x, 11n), 21n);
  return divide(64, unfold(x, 31n) + 1n, 2n ** 18n - 1n);
}

function unmixV8Small(x: bigint): number {
  x = divide(32, unfold(x, 16n), 2057n);
  x = divide(32, unfold(x, 4n), 5n);
  return Number(divide(32, unfold(x, 12n) + 1n, 2n ** 15n - 1n)) | 0;
}

function rapid(key: bigint): bigint {
  const product = (key ^ 0x2d358dccaa6c78a5n) * (key ^ 0x8bb84b93962eacc9n);
  return product ^ product >> 64n;
}

/** That mixer cannot be undone, but keys that agree in a table's bits are soon found by trying. */
function search<T>(
  count: number,
  keyAt: (i: number) => T,
  bitsOf: (key: T) => bigint,
): T[] {
  const found = [];
  const buckets = BigInt(count / 2);
  for (let i = 0; found.length < count; i++) {
    if (rapid(bitsOf(keyAt(i))) % buckets === 0n) found.push(keyAt(i));
  }
  return found;
}

const bits = new BigUint64Array(1);
const floats = new Float64Array(bits.buffer);
const bitsOfFloat = (value: number) => (floats[0] = value, bits[0]!);

const asFloat = (bits: bigint) =>
  new Float64Array(BigUint64Array.of(bits).buffer)[0]!;

function keys<T>(count: number, shift: bigint, make: (hash: bigint) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(BigInt(i + 1) << shift))
    .filter((key) => key === key);
}

export const crowded = {
  v8Bigints: (count: number) => keys(count, 32n, unmixV8Long),
  v8Integers: (count: number) => keys(count, 16n, unmixV8Small),
  v8Floats: (count: number) =>
    keys(count, 32n, (hash) => asFloat(unmixV8Long(hash))),
  workerdIntegers: (count: number) => search(count, (i) => i, BigInt),
  workerdNegatives: (count: number) =>
    search(count, (i) => -1 - i, (key) => BigInt(key >>> 0)),
  workerdFloats: (count: number) => search(count, (i) => i + 0.1, bitsOfFloat),
  workerdBigints: (count: number) =>
    search(count, (i) => BigInt(i) << 33n, (key) => key),
  bunIntegers: (count: number) =>
    search(count, (i) => i, (key) => 0xfffe000000000000n | BigInt(key)),
  bunFloats: (count: number) =>
    search(count, (i) => i + 0.1, (key) => bitsOfFloat(key) + 2n ** 49n),
};

/** The schema of each kind of key that an engine hashes with no secret. */
export const KEYS = {
  int: s.int("compact"),
  float: s.float("compact"),
  u64: s.u64,
} as Record<string, s.Schema<unknown, unknown>>;
