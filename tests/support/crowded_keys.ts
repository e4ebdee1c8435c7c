// Keys that share a bucket, made by running the engines' mixers backwards.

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

/** JavaScriptCore's mixer cannot be undone, but ten bits of it are soon found by trying. */
function bunIntegers(count: number): number[] {
  const found = [];
  for (let key = 0n; found.length < count; key++) {
    const boxed = 0xfffe000000000000n | key;
    const product = (boxed ^ 0x2d358dccaa6c78a5n) *
      (boxed ^ 0x8bb84b93962eacc9n);
    if (wrap(10, product ^ product >> 64n) === 0n) found.push(Number(key));
  }
  return found;
}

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
  bunIntegers,
};
