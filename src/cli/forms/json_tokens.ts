const STRING_PART = /[^"\\\n]*/y;
const WORD_PART = /[^\s,:[\]{}"]*/y;

/**
 * Cuts JSON, which may arrive in pieces, into tokens. `JSON.parse` would round
 * large integers, and could not tell the line or element of a fault.
 */
export class JsonTokens {
  line = 1;
  /** The start of a string or a word that is not finished yet. */
  #token = "";
  #state: "between" | "word" | "string" | "escape" = "between";

  /** A string token keeps its quotes, and lacks the last if its line ends first. */
  *read(text: string): Generator<string> {
    for (let at = 0; at < text.length;) {
      if (this.#state === "escape") {
        this.#token += text[at++];
        this.#state = "string";
      } else if (this.#state === "between") {
        const char = text[at++]!;
        if (char === "\n") this.line++;
        else if (",:[]{}".includes(char)) yield char;
        else if (/\S/.test(char)) {
          this.#token = char;
          this.#state = char === '"' ? "string" : "word";
        }
      } else {
        const isString = this.#state === "string";
        const part = isString ? STRING_PART : WORD_PART;
        part.lastIndex = at;
        part.test(text);
        this.#token += text.slice(at, at = part.lastIndex);
        if (at === text.length) return;
        const stop = isString && text[at] !== "\n" ? text[at++]! : "";
        this.#token += stop;
        this.#state = stop === "\\" ? "escape" : "between";
        if (stop !== "\\") yield this.#token;
      }
    }
  }

  /** The unfinished token, if any, and then "" for the end. */
  end(): string[] {
    return this.#state === "between" ? [""] : [this.#token, ""];
  }
}
