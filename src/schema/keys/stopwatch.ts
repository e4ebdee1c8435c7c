// The last resort, for a hash that we do not know: time the table itself.

/** A message is refused only once slow lookups have cost it this long. */
const ALLOWANCE_MS = 500;

/** A lookup may take this long for free, which is hundreds of times the usual. */
const FREE_MS = 0.001;
const FREE_MS_PER_CHARACTER = 0.000_01;

/** The keys between two timed ones are at most this many, and random so that no sender can foresee them. */
const LONGEST_GAP = 512;
const LOOKUPS = 16;
const TRIALS = 3;

/** What a Map and a Set have in common. */
export interface KeyStore {
  has(key: unknown): boolean;
  delete(key: unknown): boolean;
}

/** Adds up the time that one message loses in all its tables. */
export class Stopwatch {
  #gap = LONGEST_GAP / 4;
  #keysSinceTimed = 0;
  #lost = 0;
  #firstSlowAt: number | undefined;

  /** Takes a key that is not in the table yet. */
  runsOutWith(table: KeyStore, key: unknown): boolean {
    if (++this.#keysSinceTimed < this.#gap) return false;
    const delay = delayOf(table, key);
    this.#lost += delay * this.#gap;
    this.#gap = Math.ceil(Math.random() * LONGEST_GAP);
    this.#keysSinceTimed = 0;
    if (delay === 0) return false;
    // The sum is an estimate, so the time must really have passed too.
    const passed = now() - (this.#firstSlowAt ??= now());
    return Math.min(this.#lost, passed) > ALLOWANCE_MS;
  }
}

/** How much longer than is free a lookup takes. The best trial counts, since a pause or a busy machine spoils only some. */
function delayOf(table: KeyStore, key: unknown): number {
  const free = FREE_MS +
    (typeof key === "string" ? key.length * FREE_MS_PER_CHARACTER : 0);
  let delay = Infinity;
  for (let trial = 0; trial < TRIALS && delay > 0; trial++) {
    const start = now();
    // Unlike `has`, this cannot be hoisted out of the loop.
    for (let i = 0; i < LOOKUPS; i++) table.delete(key);
    delay = Math.min(delay, (now() - start) / LOOKUPS - free);
  }
  return Math.max(delay, 0);
}

function now(): number {
  return globalThis.performance?.now() ?? 0;
}
