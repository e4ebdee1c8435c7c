import { Buffer } from "node:buffer";
import { fromHex } from "../../core/hex.ts";
import { putText } from "../../wire/encode_utf8.ts";
import { loadWord } from "../../wire/uint64.ts";
import type { Variant, Vector } from "../../core/variant.ts";
import { Base64Parser } from "./base64.ts";
import { shorten } from "../escape.ts";
import { JsonTokens } from "./json_tokens.ts";
import type { TextParser } from "./text.ts";

/** Each `yield` asks for the next token. */
type GrammarRule<T> = Generator<void, T, string>;

const NUMBER = /^-?(0|[1-9]\d*)(?:\.(\d+))?([eE][+-]?\d+)?$/;
const AN_ELEMENT =
  'an integer, a string, {"uint":…}, {"hex":…} or {"base64":…}';

/** Reads JSON arrays, on one line each or pretty-printed, as vectors. */
export class JsonParser implements TextParser<Vector> {
  found: Vector[] = [];
  readonly #tokens = new JsonTokens();
  readonly #grammar = this.#vectors();
  #element = -1;

  constructor() {
    this.#grammar.next();
  }

  write(text: string): void {
    for (const token of this.#tokens.read(text)) this.#grammar.next(token);
  }

  end(): void {
    for (const token of this.#tokens.end()) this.#grammar.next(token);
  }

  fail(problem: string, line: number = this.#tokens.line): never {
    const element = this.#element < 0 ? "" : `, element ${this.#element}`;
    throw new Error(
      `Cannot pack line ${line}${element}: ${problem}`,
    );
  }

  #unexpected(token: string, expected: string): never {
    this.fail(
      `expected ${expected}, got ${shorten(token) || "the end of the input"}`,
    );
  }

  *#vectors(): GrammarRule<void> {
    for (let token = yield; token !== ""; token = yield) {
      if (token !== "[") this.#unexpected(token, "an array");
      const vector: Vector = [];
      this.#element = 0;
      for (token = yield; token !== "]"; token = yield) {
        if (vector.length > 0) {
          if (token !== ",") this.#unexpected(token, '"," or "]"');
          this.#element++;
          const { line } = this.#tokens;
          token = yield;
          if (token === "]") this.fail('a comma stands before "]"', line);
        }
        vector.push(
          token === "{" ? yield* this.#object() : this.#scalar(token),
        );
      }
      this.#element = -1;
      this.found.push(vector);
    }
  }

  *#object(): GrammarRule<Variant> {
    const keyToken = yield;
    const key = keyToken.startsWith('"') && this.#string(keyToken);
    if (key !== "uint" && key !== "hex" && key !== "base64") {
      this.#unexpected(keyToken, 'the key "uint", "hex" or "base64"');
    }
    let token = yield;
    if (token !== ":") this.#unexpected(token, '":"');
    token = yield;
    if (!token.startsWith('"')) this.#unexpected(token, `a string as ${key}`);
    const text = this.#string(token);
    const value = key === "uint"
      ? this.#digits(text)
      : key === "hex"
      ? this.#hex(text)
      : this.#base64(text);
    token = yield;
    if (token !== "}") this.#unexpected(token, '"}" after the only key');
    return value;
  }

  #scalar(token: string): Variant {
    if (token.startsWith('"')) return this.#string(token);
    const [, whole, fraction = "", exponent] = NUMBER.exec(token) ??
      this.#unexpected(token, AN_ELEMENT);
    if (token.startsWith("-")) this.fail(`${shorten(token)} is negative`);
    if (!fraction && !exponent) return this.#digits(token);
    // 1.0 and 1e3 are exact. Beyond 2^53-1, such a form has been rounded.
    const value = Number(token);
    if (value > Number.MAX_SAFE_INTEGER) {
      this.fail(
        `${shorten(token)} may be rounded; write every digit, as {"uint":"…"}`,
      );
    }
    const significant = (digits: string): string =>
      /[1-9](.*[1-9])?/.exec(digits)?.[0] ?? "";
    if (
      value % 1 || significant(whole + fraction) !== significant(`${value}`)
    ) {
      this.fail(`${shorten(token)} is not an integer`);
    }
    return BigInt(value);
  }

  #digits(text: string): bigint {
    // The length is checked first, as reading a long bigint is slow.
    const digits = /^0*(\d{1,20})$/.exec(text)?.[1];
    const value = digits === undefined ? undefined : BigInt(digits);
    if (value !== undefined && loadWord(value)) return value;
    this.fail(`"${shorten(text)}" is not an integer from 0 to 2^64-1`);
  }

  #string(token: string): string {
    let text: string;
    try {
      text = JSON.parse(token);
    } catch {
      this.fail(`${shorten(token)} is not a JSON string`);
    }
    if (text.isWellFormed()) return text;
    const position = ~putText(new Uint8Array(0), 0, text);
    this.fail(`string has a lone surrogate at position ${position}`);
  }

  #hex(text: string): Uint8Array {
    return fromHex(text) ??
      this.fail(`"${shorten(text)}" is not pairs of hex digits`);
  }

  #base64(text: string): Uint8Array {
    const parser = new Base64Parser((problem) => this.fail(problem));
    parser.write(text);
    parser.end();
    return Buffer.concat(parser.found);
  }
}
