let serial = 0;

/** The text of some generated functions, and the values that they are given. */
export class Program {
  readonly #constants = new Map<unknown, string>();
  readonly #functions: [parameters: string, body: () => string][] = [];

  /** The variable that holds a value. This is how anything of a user's gets in. */
  constant(value: unknown): string {
    let name = this.#constants.get(value);
    if (!name) this.#constants.set(value, name = `k${this.#constants.size}`);
    return name;
  }

  /**
   * A property's name, for use in brackets. Engines build objects much faster
   * from literal keys, so a name of nothing but harmless characters becomes one.
   */
  key(name: string): string {
    return /^[\w $+-]+$/.test(name) && name !== "__proto__"
      ? `"${name}"`
      : this.constant(name);
  }

  /** Names a function. Its body is written later, since it may call itself. */
  define(parameters: string, body: () => string): string {
    return `f${this.#functions.push([parameters, body]) - 1}`;
  }

  /** Gives the value of an expression. It throws where the runtime refuses to generate code. */
  build<T>(expression: string | (() => string)): T {
    let code = "";
    // Writing one body may define more.
    for (const [i, [parameters, body]] of this.#functions.entries()) {
      code += `function f${i}(${parameters}) {${body()}}\n`;
    }
    const result = typeof expression === "string" ? expression : expression();
    // Functions with the same text would share what the engine learns about them.
    const text = `"use strict"; // ${serial++}\nconst [${[
      ...this.#constants.values(),
    ]}] = values;\n${code}return ${result};`;
    return new Function("values", text)([...this.#constants.keys()]);
  }
}
