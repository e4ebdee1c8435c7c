/** A seeded source of numbers in [0, 1), so that every run sees the same data. */
function seededRandom(seed: number): () => number {
  return () => {
    seed = Math.imul(seed, 1664525) + 1013904223 | 0;
    return (Math.imul(seed ^ seed >>> 15, 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
}

export const random = seededRandom(2026);

export const below = (limit: number) => Math.floor(random() * limit);

export const pick = <T>(items: readonly T[]) => items[below(items.length)]!;

export const times = <T>(length: number, make: (i: number) => T) =>
  Array.from({ length }, (_, i) => make(i));

export const randomBytes = (length: number) =>
  Uint8Array.from({ length }, () => below(256));

export const randomUint64 = () =>
  BigInt(below(2 ** 32)) << 32n | BigInt(below(2 ** 32));

export const shuffled = <T>(items: T[]) =>
  items.map((item) => ({ item, rank: random() })).sort((a, b) =>
    a.rank - b.rank
  ).map(({ item }) => item);

/** A value whose varint has this many bytes. Those of eight stay safe integers. */
export function uint64OfWidth(width: number): bigint {
  const bits = BigInt([7, 14, 21, 28, 35, 42, 49, 53, 64][width - 1]!);
  return BigInt.asUintN(Number(bits), randomUint64()) | 1n << bits - 1n;
}
