// A sender can choose numbers that share a bucket, and so make filling a Map
// quadratic. Counting them under every known hash gives all runtimes one verdict.

import { ENGINE_HASHES, type Hash } from "./engine_hashes.ts";

/** By chance, a new key meets fewer than 2 others in its bucket on average. */
const MEETINGS_PER_KEY = 64;

/** No smaller collection can pass that average. */
export const FEWEST_CROWDING = 2 * MEETINGS_PER_KEY;

/** Follows the numbers and bigints that go into one Map or Set. */
export class Crowding {
  readonly #models = ENGINE_HASHES.map((hash) => new TableModel(hash));

  /** Takes the next key, and tells whether the keys now crowd beyond all chance. */
  overflowsWith(key: number | bigint): boolean {
    return this.#models.some((model) => model.add(key) > MEETINGS_PER_KEY);
  }
}

/** An engine's table, as the number of keys in each bucket. */
class TableModel {
  readonly #hash: Hash;
  readonly #hashes: number[] = [];
  #buckets = new Int32Array(16);
  #meetings = 0;

  constructor(hash: Hash) {
    this.#hash = hash;
  }

  /** Returns how many others each key has met so far, on average. */
  add(key: number | bigint): number {
    if (this.#hashes.length === 2 * this.#buckets.length) this.#grow();
    // Engines keep 30 bits of a small integer unboxed, and no table needs more.
    const hash = this.#hash(key) & 0x3fff_ffff;
    this.#meetings += this.#buckets[hash & this.#buckets.length - 1]!++;
    return this.#meetings / this.#hashes.push(hash);
  }

  #grow(): void {
    const buckets = this.#buckets = new Int32Array(2 * this.#buckets.length);
    for (const hash of this.#hashes) buckets[hash & buckets.length - 1]!++;
  }
}
