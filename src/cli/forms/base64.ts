import { Buffer } from "node:buffer";
import { quote } from "../escape.ts";
import type { TextParser } from "./text.ts";

/** Writes one unbroken text, since many decoders stop at the first padding. */
export class Base64Writer {
  #held: Uint8Array = new Uint8Array(0);
  #isEmpty = true;

  *write(bytes: Uint8Array): Generator<string> {
    const all = Buffer.concat([this.#held, bytes]);
    const end = all.length - all.length % 3;
    this.#held = all.subarray(end);
    this.#isEmpty &&= all.length === 0;
    for (let at = 0; at < end; at += 49_152) {
      yield all.toString("base64", at, Math.min(at + 49_152, end));
    }
  }

  end(): string {
    return this.#isEmpty
      ? ""
      : `${Buffer.from(this.#held).toString("base64")}\n`;
  }
}

/** Reads either alphabet, wrapped or not. More may follow complete padding. */
export class Base64Parser implements TextParser<Uint8Array> {
  found: Uint8Array[] = [];
  #line = 1;
  /** The characters of an unfinished group of four. */
  #group = "";
  #paddingDue = 0;
  fail(problem: string): never {
    throw new Error(`Cannot read base64, line ${this.#line}: ${problem}`);
  }

  write(text: string): void {
    for (const [token, digits] of text.matchAll(/([\w+/-]+)|\n|\S/gu)) {
      if (token === "\n") this.#line++;
      else if (token === "=") this.#readPadding();
      else if (digits) this.#readDigits(digits);
      else this.fail(`${quote(token)} is not base64`);
    }
  }

  end(): void {
    this.#readDigits("");
    if (this.#group) this.#finishGroup();
  }

  #readDigits(digits: string): void {
    if (this.#paddingDue > 0) this.fail('the padding lacks an "="');
    const all = this.#group + digits;
    const end = all.length & ~3;
    this.found.push(Buffer.from(all.slice(0, end), "base64"));
    this.#group = all.slice(end);
  }

  #readPadding(): void {
    if (this.#paddingDue === 0) {
      if (!this.#group) this.fail('an "=" pads nothing');
      this.#paddingDue = 4 - this.#group.length;
      this.#finishGroup();
    }
    this.#paddingDue--;
  }

  #finishGroup(): void {
    const bytes = Buffer.from(this.#group, "base64");
    const group = this.#group.replaceAll("+", "-").replaceAll("/", "_");
    if (bytes.toString("base64url") !== group) {
      this.fail(`the text stops inside a byte, at ${quote(this.#group)}`);
    }
    this.found.push(bytes);
    this.#group = "";
  }
}
