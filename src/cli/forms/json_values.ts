import { shorten } from "../escape.ts";
import { JsonTokens } from "./json_tokens.ts";
import type { TextParser } from "./text.ts";

const PUNCTUATION = ",:[]{}";

/** Reads JSON values, on one line each or pretty-printed. */
export class JsonValues
  implements TextParser<{ value: unknown; line: number }> {
  found: { value: unknown; line: number }[] = [];
  readonly #action: string;
  readonly #parseText: (text: string) => unknown;
  readonly #tokens = new JsonTokens();
  /** The tokens of the value that is not finished yet, and the line of its first. */
  #held: string[] = [];
  #line = 1;
  #depth = 0;

  /** `action` is what an error says cannot be done. */
  constructor(action: string, parse: (text: string) => unknown = JSON.parse) {
    this.#parseText = parse;
    this.#action = action;
  }

  write(text: string): void {
    for (const token of this.#tokens.read(text)) this.#take(token);
  }

  end(): void {
    for (const token of this.#tokens.end()) if (token) this.#take(token);
    if (this.#held.length > 0) {
      this.fail("the JSON that starts here does not end", this.#line);
    }
  }

  fail(problem: string, line: number = this.#tokens.line): never {
    throw new Error(`Cannot ${this.#action}, line ${line}: ${problem}`);
  }

  #take(token: string): void {
    // Parsing a token alone tells the line of most faults.
    if (!PUNCTUATION.includes(token)) {
      this.#parse(token, `${shorten(token)} is not JSON`, this.#tokens.line);
    }
    if (this.#held.push(token) === 1) this.#line = this.#tokens.line;
    if (token === "[" || token === "{") this.#depth++;
    else if (token === "]" || token === "}") this.#depth--;
    if (this.#depth > 0) return;
    const text = this.#held.splice(0).join(" ");
    const problem =
      "the JSON that starts here has a missing or stray comma, colon or bracket";
    this.found.push({
      value: this.#parse(text, problem, this.#line),
      line: this.#line,
    });
  }

  #parse(text: string, problem: string, line: number): unknown {
    try {
      return this.#parseText(text);
    } catch {
      this.fail(problem, line);
    }
  }
}
