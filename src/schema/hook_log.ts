/** Notes what each hook gave, so that none runs twice for one value when the message is read again. */
export class HookLog {
  /** What the last hook was given when it really ran. A check may have changed that value. */
  given: unknown;
  /** What each hook was given, and then what it gave. */
  readonly #entries: unknown[] = [];
  /** The next outcome to give again, once the log is rewound. */
  #next = -1;
  #hasThrown = false;

  rewind(): void {
    this.#next = 0;
  }

  run<Given, T>(hook: (value: Given) => T, value: Given): T {
    const entries = this.#entries;
    if (this.#next >= 0 && this.#next < entries.length) {
      this.given = entries[this.#next++];
      const outcome = entries[this.#next++];
      // No hook runs after one that threw.
      if (this.#hasThrown && this.#next === entries.length) throw outcome;
      return outcome as T;
    }
    this.given = value;
    if (this.#next >= 0) return hook(value);
    try {
      const outcome = hook(value);
      entries.push(value, outcome);
      return outcome;
    } catch (thrown) {
      this.#hasThrown = true;
      entries.push(value, thrown);
      throw thrown;
    }
  }
}
