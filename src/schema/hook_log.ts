/** Notes what each hook gave, so that none runs twice for one value when the message is read again. */
export class HookLog {
  readonly #outcomes: unknown[] = [];
  /** The next outcome to give again, once the log is rewound. */
  #next = -1;
  #hasThrown = false;

  rewind(): void {
    this.#next = 0;
  }

  run<T>(hook: (value: unknown) => T, value: unknown): T {
    const outcomes = this.#outcomes;
    if (this.#next >= outcomes.length) return hook(value);
    if (this.#next >= 0) {
      const outcome = outcomes[this.#next++];
      // No hook runs after one that threw.
      if (this.#hasThrown && this.#next === outcomes.length) throw outcome;
      return outcome as T;
    }
    try {
      const outcome = hook(value);
      outcomes.push(outcome);
      return outcome;
    } catch (thrown) {
      this.#hasThrown = true;
      outcomes.push(thrown);
      throw thrown;
    }
  }
}
