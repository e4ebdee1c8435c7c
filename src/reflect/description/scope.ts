/** Hands out names, each once. A wish that is taken gets a number. */
export class Scope {
  /** Each that is taken, and how many have asked for it. */
  readonly #taken: Map<string, number>;

  constructor(reserved: readonly string[] = []) {
    this.#taken = new Map(reserved.map((name) => [name, 1]));
  }

  claim(wish: string): string {
    let name = wish;
    while (this.#taken.has(name)) {
      const count = this.#taken.get(wish)! + 1;
      this.#taken.set(wish, count);
      name = `${wish}${count}`;
    }
    this.#taken.set(name, 1);
    return name;
  }
}
