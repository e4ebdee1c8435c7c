import { quote } from "../escape.ts";
import type { TextParser } from "./text.ts";

/** An escape, or the start of one that the next piece completes; a run of plain text; or any other character. */
const TOKEN = /\\(?:u[\da-f]{0,4}|.|$)|[\w+/=-]+|[^]/giu;
const UNFINISHED = /^\\(u[\da-f]{0,3})?$/i;

/** Lets a parser read text in quotes too, as it is copied from JSON. Each string ends as the whole text does. */
export class Unquoting<T> implements TextParser<T> {
  readonly #inner: TextParser<T>;
  /** Undefined until the first character that is no space. */
  #isQuoted: boolean | undefined;
  /** The quote that would close the string, or "" between strings. */
  #closing = "";
  #held = "";

  constructor(inner: TextParser<T>) {
    this.#inner = inner;
  }

  get found(): T[] {
    return this.#inner.found;
  }

  write(piece: string): void {
    if (/\S/.test(piece)) this.#isQuoted ??= /^\s*["']/.test(piece);
    if (!this.#isQuoted) return this.#inner.write(piece);
    const text = this.#held + piece;
    this.#held = "";
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (index + token.length === text.length && UNFINISHED.test(token)) {
        this.#held = token;
      } else if (this.#closing) this.#readInside(token);
      else if (token === '"' || token === "'") this.#closing = token;
      else if (/^\s$/.test(token)) this.#inner.write(token);
      else if (token !== ",") {
        this.fail(`${quote(token[0]!)} stands outside the quotes`);
      }
    }
  }

  end(): void {
    if (this.#closing || this.#held) this.fail("the closing quote is missing");
    this.#inner.end();
  }

  fail(problem: string): never {
    return this.#inner.fail(problem);
  }

  #readInside(token: string): void {
    if (token === this.#closing) {
      this.#closing = "";
      this.#inner.end();
    } else if (/^\\(u.{4}|[/nrt])$/.test(token)) {
      // An escaped line break is no line of the input.
      this.#inner.write(JSON.parse(`"${token}"`).replace("\n", " "));
    } else this.#inner.write(token);
  }
}
