let serial = 0;

/** The text of one generated function, and the values that it is given. */
export class Program {
  readonly #constants = new Map<unknown, string>();

  /** The variable that holds a value. This is how anything of a user's gets in. */
  constant(value: unknown): string {
    let name = this.#constants.get(value);
    if (!name) this.#constants.set(value, name = `c${this.#constants.size}`);
    return name;
  }

  /**
   * A property's name, for use in brackets. Engines build objects much faster
   * from literal keys, so a name of nothing but harmless characters becomes one.
   */
  key(name: string): string {
    return /^[\w $-]+$/.test(name) && name !== "__proto__"
      ? `"${name}"`
      : this.constant(name);
  }

  /** Throws where the runtime refuses to generate code. */
  build<F>(functionText: string): F {
    const declarations = [...this.#constants.values()].map((name, i) =>
      `const ${name} = values[${i}];`
    );
    // Functions with the same text would share what the engine learns about them.
    const text = `"use strict"; // ${serial++}\n${
      declarations.join("")
    }\nreturn (${functionText});`;
    return new Function("values", text)([...this.#constants.keys()]);
  }
}
