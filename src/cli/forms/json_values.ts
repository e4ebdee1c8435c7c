import { shorten } from "../escape.ts";
import { JsonTokens } from "./json_tokens.ts";
import type { TextParser } from "./text.ts";

const PUNCTUATION = ",:[]{}";

/** What may come next. A first key or item may also be the closing bracket. */
type Expected = "a value" | "a key" | '":"' | "a comma";

function significant(number: string): string {
  return /[1-9](\d*[1-9])?/.exec(number.replace(/\.|e.*/g, ""))?.[0] ?? "";
}

/** Reads JSON values, on one line each or pretty-printed. */
export class JsonValues
  implements TextParser<{ value: unknown; line: number }> {
  found: { value: unknown; line: number }[] = [];
  readonly #action: string;
  readonly #parseText: (text: string) => unknown;
  /** True if every number must be an integer, and every object has one key. */
  readonly #isVector: boolean;
  readonly #tokens = new JsonTokens();
  /** The tokens of the value that is not finished yet, and the line of its first. */
  #held: string[] = [];
  #line = 1;
  /** The brackets that would close what is open. */
  readonly #closers: string[] = [];
  #expected: Expected = "a value";
  #previousLine = 1;

  /** `action` is what an error says cannot be done. */
  constructor(
    action: string,
    parse: (text: string) => unknown = JSON.parse,
    isVector = false,
  ) {
    this.#isVector = isVector;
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
    if (this.#isVector) this.#checkNothingIsLost(token);
    this.#follow(token);
    this.#previousLine = this.#tokens.line;
    if (this.#held.push(token) === 1) this.#line = this.#tokens.line;
    if (this.#closers.length > 0) return;
    this.#expected = "a value";
    const text = this.#held.splice(0).join(" ");
    this.found.push({
      value: this.#parse(
        text,
        "the JSON that starts here cannot be read",
        this.#line,
      ),
      line: this.#line,
    });
  }

  /** Parsing would round a long fraction to an integer, and keep only the last of two equal keys. */
  #checkNothingIsLost(token: string): void {
    if (token === "," && this.#closers.at(-1) === "}") {
      this.fail("an element's object has only one key");
    }
    const [, digits] = /^-?(\d+\.\d+|\d+(?=e))/i.exec(token) ?? [];
    if (digits && significant(digits) !== significant(`${Number(token)}`)) {
      this.fail(`${shorten(token)} would be rounded`);
    }
  }

  /** Checks that the token may stand here, since `JSON.parse` would not tell the line. */
  #follow(token: string): void {
    const expected = this.#expected;
    const closer = this.#closers.at(-1);
    const previous = this.#held.at(-1);
    if (token === closer && previous === ",") {
      this.fail(`a comma stands before "${closer}"`, this.#previousLine);
    }
    if (
      token === closer &&
      (expected === "a comma" || previous === "[" || previous === "{")
    ) {
      this.#closers.pop();
      this.#expected = "a comma";
    } else if (expected === "a comma" && token === ",") {
      this.#expected = closer === "}" ? "a key" : "a value";
    } else if (expected === "a key" && token.startsWith('"')) {
      this.#expected = '":"';
    } else if (expected === '":"' && token === ":") this.#expected = "a value";
    else if (expected === "a value" && (token === "[" || token === "{")) {
      this.#closers.push(token === "[" ? "]" : "}");
      this.#expected = token === "[" ? "a value" : "a key";
    } else if (expected === "a value" && !PUNCTUATION.includes(token)) {
      this.#expected = "a comma";
    } else {
      const orCloser = expected === "a comma" ? ` or "${closer}"` : "";
      this.fail(`expected ${expected}${orCloser}, got ${shorten(token)}`);
    }
  }

  #parse(text: string, problem: string, line: number): unknown {
    try {
      return this.#parseText(text);
    } catch {
      this.fail(problem, line);
    }
  }
}
