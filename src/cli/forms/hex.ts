import { Buffer } from "node:buffer";
import { quote, shorten } from "../escape.ts";
import type { TextParser } from "./text.ts";

/** An unfinished word longer than this is decoded in part, to bound memory. */
const LONGEST_HELD_WORD = 4096;

/** Hex in pieces, since the whole might be longer than a string can be. */
export function* toHex(bytes: Uint8Array): Generator<string> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < buffer.length; at += 32_768) {
    yield buffer.toString("hex", at, Math.min(at + 32_768, buffer.length));
  }
}

/**
 * Reads words of hex digits, parted by white space, commas or `0x`. A word of
 * one digit is a byte without its leading zero, as C++ prints it.
 */
export class HexParser implements TextParser<Uint8Array> {
  found: Uint8Array[] = [];
  #line = 1;
  #digits = "";
  /** The word that the last piece of text ended in. */
  #held = "";
  /** The last digit of an odd word. Only a line break may part it from its mate. */
  #odd: { digit: string; line: number } | undefined;
  #lineHas = { word: false, singleDigit: false, longRun: false };

  write(piece: string): void {
    const text = this.#held + piece;
    this.#held = "";
    try {
      for (const { 0: word, index } of text.matchAll(/\n|[^\s,]+/g)) {
        if (word === "\n") this.#nextLine();
        else if (index + word.length < text.length) this.#readWord(word);
        else this.#hold(word);
      }
    } finally {
      this.found.push(Buffer.from(this.#digits, "hex"));
      this.#digits = "";
    }
  }

  end(): void {
    this.write(" ");
    if (this.#odd) this.#refuseOdd();
  }

  fail(problem: string): never {
    throw new Error(`Cannot read hex, line ${this.#line}: ${problem}`);
  }

  #nextLine(): void {
    this.#line++;
    this.#lineHas = { word: false, singleDigit: false, longRun: false };
  }

  #hold(word: string): void {
    this.#held = word;
    if (word.length <= LONGEST_HELD_WORD) return;
    const lastPrefix = word.toLowerCase().lastIndexOf("0x");
    const cut = lastPrefix > 0 ? lastPrefix : (word.length & ~1) - 2;
    this.#readWord(word.slice(0, cut));
    this.#held = word.slice(cut);
  }

  #readWord(word: string): void {
    // The label in the output of the Go and C++ libraries' examples.
    if (!this.#lineHas.word && /^(packed|bytes:)$/i.test(word)) return;
    for (const run of word.replace(/^0x/i, "").split(/0x/i)) {
      if (!/^[\da-f]+$/i.test(run)) {
        const from = Math.max(0, word.search(/[^\da-fx]/i) - 16);
        this.fail(`${quote(shorten(word.slice(from)))} is not hex`);
      }
      this.#readRun(run);
    }
  }

  #readRun(run: string): void {
    const has = this.#lineHas;
    if (this.#odd) {
      // In a wrapped dump the odd word goes on alone, first on the next line.
      if (has.word) this.#refuseOdd();
      run = this.#odd.digit + run;
      this.#odd = undefined;
    }
    has.word = true;
    has.singleDigit ||= run.length === 1;
    has.longRun ||= run.length > 2;
    if (has.singleDigit && has.longRun) {
      this.fail(
        "a single digit among longer words may be half a byte or a whole one",
      );
    }
    if (run.length === 1) run = `0${run}`;
    if (run.length % 2) this.#odd = { digit: run.at(-1)!, line: this.#line };
    this.#digits += run.slice(0, run.length & ~1);
  }

  #refuseOdd(): never {
    this.#line = this.#odd!.line;
    this.fail("a word has an odd number of digits");
  }
}
