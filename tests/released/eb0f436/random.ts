/** The corpus has its own random numbers, so that no library's update can change it. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e37_79b9);
  }

  /** An integer from 0 to just below `limit`. */
  below(limit: number): number {
    let bits = this.#state = this.#state + 0x9e37_79b9 | 0;
    bits = Math.imul(bits ^ bits >>> 16, 0x85eb_ca6b);
    bits = Math.imul(bits ^ bits >>> 13, 0xc2b2_ae35);
    return ((bits ^ bits >>> 16) >>> 0) % limit;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  list<T>(longest: number, make: (position: number) => T): T[] {
    return Array.from({ length: this.below(longest + 1) }, (_, i) => make(i));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.map(() => left.splice(this.below(left.length), 1)[0]!);
  }
}
