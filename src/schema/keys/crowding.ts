// A sender can choose keys that share a bucket, and so make filling a Map
// quadratic. Counting them under every known hash gives all runtimes one verdict.

import { ENGINE_HASHES } from "./engine_hashes.ts";

/** By chance, a new key meets fewer than 2 others in its bucket on average. */
const MEETINGS_PER_KEY = 64;

/** No smaller collection can pass that average. */
export const FEWEST_CROWDING = 2 * MEETINGS_PER_KEY;

/** Honest keys crowd too under a crude hash, so a message may have so many further meetings of those. */
export const CRUDE_MEETINGS = 2 ** 23;

/** V8 hashes a string of this length or more to its length. */
const LONGEST_HASHED = 2 ** 14;

/** Comparing so many characters takes as long as a meeting of short keys. */
const CHARACTERS_PER_MEETING = 512;

/** Follows the keys that go into one Map, Set or object. */
export class Crowding {
  readonly #message: { meetingsLeft: number };
  readonly #isObject: boolean;
  #numbers: TableModel[] | undefined;
  #hugeIntegers: TableModel[] | undefined;
  #strings: TableModel | undefined;

  constructor(message: { meetingsLeft: number }, isObject: boolean) {
    this.#message = message;
    this.#isObject = isObject;
  }

  /** Takes the next key, and tells whether the keys now crowd too much. */
  overflowsWith(key: unknown): boolean {
    if (typeof key === "string") return this.#overflowsWithText(key);
    if (typeof key !== "number" && typeof key !== "bigint") return false;
    // V8 hashes only the low 64 bits of a bigint.
    const isHuge = typeof key === "bigint" &&
      (key > 0xffff_ffff_ffff_ffffn || key < -0xffff_ffff_ffff_ffffn);
    const models = isHuge
      ? this.#hugeIntegers ??= newModels()
      : this.#numbers ??= newModels();
    return models.some((model, i) => {
      const met = model.add(ENGINE_HASHES[i]!(key));
      return isHuge ? this.#spend(met, 1) : model.isCrowded;
    });
  }

  #overflowsWithText(key: string): boolean {
    const isLong = key.length >= LONGEST_HASHED;
    // Some builds of V8 hash an index to its value, except in an object.
    if (!isLong && (this.#isObject || !isIndex(key))) return false;
    const model = this.#strings ??= new TableModel();
    return isLong
      ? this.#spend(model.add(key.length), key.length / CHARACTERS_PER_MEETING)
      : this.#spend(model.add(Number(key)), 1);
  }

  #spend(met: number, cost: number): boolean {
    return met > MEETINGS_PER_KEY &&
      (this.#message.meetingsLeft -= (met - MEETINGS_PER_KEY) * cost) < 0;
  }
}

/** True for a string that engines treat as an array index. */
export function isIndex(key: string): boolean {
  const first = key.charCodeAt(0);
  return first >= 0x30 && first <= 0x39 && `${Number(key) >>> 0}` === key;
}

const newModels = (): TableModel[] => ENGINE_HASHES.map(() => new TableModel());

/** An engine's table, as the number of keys in each bucket. */
class TableModel {
  readonly #hashes: number[] = [];
  #buckets = new Int32Array(16);
  #meetings = 0;

  get isCrowded(): boolean {
    return this.#meetings > MEETINGS_PER_KEY * this.#hashes.length;
  }

  /** Returns how many others a key of this hash meets. */
  add(hash: number): number {
    if (this.#hashes.length === 2 * this.#buckets.length) this.#grow();
    // Engines keep 30 bits of a small integer unboxed, and no table needs more.
    this.#hashes.push(hash & 0x3fff_ffff);
    const met = this.#buckets[hash & this.#buckets.length - 1]!++;
    this.#meetings += met;
    return met;
  }

  #grow(): void {
    const buckets = this.#buckets = new Int32Array(2 * this.#buckets.length);
    for (const hash of this.#hashes) buckets[hash & buckets.length - 1]!++;
  }
}
