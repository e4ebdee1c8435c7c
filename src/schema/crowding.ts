// Engines hash some keys with no secret, so a sender can choose keys that all
// share a bucket, and make filling a Map quadratic. Two guards notice that.

import { word } from "../wire/uint64.ts";

export interface Table {
  has(key: unknown): boolean;
  delete(key: unknown): boolean;
}

/** Keys that hash by chance meet fewer than 2 others each, on average. */
const MEETINGS_PER_KEY = 16;
const FREE_MEETINGS = 4096;

/** One key in about this many is timed. */
const TIMED_INTERVAL = 128;
const TIMED_LOOKUPS = 64;

/** A lookup counts as slow above this, which is hundreds of keys in its bucket. */
const SLOW_LOOKUP_MS = 0.0005;

/** A message may lose this long to keys that crowd honestly. */
const ALLOWANCE_MS = 500;
const timeLost = /* @__PURE__ */ new WeakMap<object, number>();

/** Watches the keys that go into one table. */
export class Crowding {
  readonly #table: Table;
  readonly #message: object;
  readonly #hashes: number[] = [];
  #buckets = new Int32Array(16);
  #meetings = 0;
  #untilTimed = TIMED_INTERVAL;

  constructor(table: Table, message: object) {
    this.#message = message;
    this.#table = table;
  }

  /** Takes the next key, which is not in the table yet. */
  refuses(key: unknown): boolean {
    const hash = hashInV8(key);
    if (hash !== undefined && this.#overfills(hash)) return true;
    if (--this.#untilTimed > 0) return false;
    this.#untilTimed = 1 + Math.random() * 2 * TIMED_INTERVAL | 0;
    const time = slowLookupTime(this.#table, key);
    if (time === 0 || !mayCrowdHonestly(key)) return time > 0;
    // A key is looked up to find a repeat and to add it, and timing costs as much again.
    const lost = (timeLost.get(this.#message) ?? 0) + 4 * time * TIMED_INTERVAL;
    timeLost.set(this.#message, lost);
    return lost > ALLOWANCE_MS;
  }

  /** Follows V8's table, since workerd's clock stands still during a request. */
  #overfills(hash: number): boolean {
    const count = this.#hashes.push(hash);
    if (count > 2 * this.#buckets.length) {
      const buckets = this.#buckets = new Int32Array(2 * this.#buckets.length);
      for (const each of this.#hashes) buckets[each & buckets.length - 1]!++;
    } else {
      this.#meetings += this.#buckets[hash & this.#buckets.length - 1]!++;
    }
    return this.#meetings > MEETINGS_PER_KEY * count + FREE_MEETINGS;
  }
}

/**
 * V8 hashes a long string to its length, a bigint by its low 64 bits, and in
 * some builds an index to its value, so that "1024", "2048" and so on crowd.
 */
function mayCrowdHonestly(key: unknown): boolean {
  return typeof key === "string"
    ? key.length >= 2 ** 14 || isIndex(key)
    : typeof key === "bigint" && hashInV8(key) === undefined;
}

/** True for a string that engines treat as an array index. */
export function isIndex(key: string): boolean {
  return key < ":" && key >= "0" && `${Number(key) >>> 0}` === key;
}

/**
 * The time of a slow lookup, or 0. Asking the engine itself covers every engine
 * and kind of key. A pause cannot last through every trial, and a slow machine
 * slows the control too.
 */
function slowLookupTime(table: Table, key: unknown): number {
  let least = Infinity;
  for (let trial = 0; trial < 4; trial++) {
    least = Math.min(least, lookupTime(table, key));
    if (
      !(least > SLOW_LOOKUP_MS &&
        least > 30 * lookupTime(new Set([table]), key))
    ) return 0;
  }
  return least;
}

function lookupTime(table: Table, key: unknown): number {
  const start = globalThis.performance?.now();
  // Unlike `has`, this cannot be hoisted out of the loop.
  for (let i = 0; i < TIMED_LOOKUPS; i++) table.delete(key);
  return (globalThis.performance?.now() - start) / TIMED_LOOKUPS;
}

/** V8 hashes numbers and bigints with Thomas Wang's two mixers. */
function hashInV8(key: unknown): number | undefined {
  if (typeof key === "number") {
    if ((key | 0) === key) return mix32(key);
    word.setFloat64(0, key);
  } else if (typeof key === "bigint" && key < 2n ** 64n && key > -(2n ** 64n)) {
    word.setBigUint64(0, key < 0n ? -key : key);
  } else return;
  return mix64(word.getInt32(0), word.getInt32(4));
}

function mix32(hash: number): number {
  hash = Math.imul(hash, 2 ** 15 - 1) - 1 | 0;
  hash = Math.imul(hash ^ hash >>> 12, 5);
  hash = Math.imul(hash ^ hash >>> 4, 2057);
  return hash ^ hash >>> 16;
}

/** In halves, as bigints would cost more than the Map itself. */
function mix64(high: number, low: number): number {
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
