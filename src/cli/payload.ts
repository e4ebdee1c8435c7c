import { Buffer } from "node:buffer";
import type { DecodeError } from "../core/errors.ts";
import type { Call } from "./arguments.ts";
import { Base64Parser } from "./forms/base64.ts";
import { HexParser } from "./forms/hex.ts";
import { readChunks } from "./input.ts";
import { leadingText, parseText } from "./forms/text.ts";

/** This much of the input is kept, to guess its form after a failure. */
const SAMPLE_SIZE = 1024;

/** The library's messages name options; here they are flags. */
const FLAG_WORDS: [string, string][] = [
  ["the option invalidUtf8", "--invalid-utf8"],
  ["the option canonical", "--canonical"],
  ['integers: "bigint"', "--integers bigint"],
  ["maxElements", "--max-elements"],
  ["maxBytes", "--max-bytes"],
];

/** The packed bytes that `inspect` and `unpack` read, whatever their form. */
export class Payload {
  readonly #call: Call;
  #sample: Uint8Array = new Uint8Array(0);

  constructor(call: Call) {
    this.#call = call;
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    const { file, form } = this.#call;
    if (form !== "binary") {
      const parser = form === "hex" ? new HexParser() : new Base64Parser();
      for await (const parts of parseText(readChunks(file), parser)) {
        yield Buffer.concat(parts);
      }
      return;
    }
    for await (const chunk of readChunks(file)) {
      const wanted = SAMPLE_SIZE - this.#sample.length;
      if (wanted > 0) {
        this.#sample = Buffer.concat([this.#sample, chunk.subarray(0, wanted)]);
      }
      yield chunk;
    }
  }

  /** A decode error in the command line's terms. */
  explain({ kind, message }: DecodeError): Error {
    for (const [option, flag] of FLAG_WORDS) {
      message = message.replace(option, flag);
    }
    return new Error(`${message} (${kind})${this.#advice()}`);
  }

  #advice(): string {
    const text = leadingText(this.#sample);
    // Binary data may start like text, but seldom goes on like it.
    if (text.length < this.#sample.length / 2 - 1) return "";
    if (/^\s*(packed bytes:)?[\s,]*[\da-f][\s,\da-fx]*$/i.test(text)) {
      return ". The input looks like hex: try --from hex";
    }
    if (/^\s*[\w+/-]{2}[\s\w+/=-]*$/.test(text)) {
      return ". The input looks like base64: try --from base64";
    }
    return /^\s*\[[\s\d"{\]]/.test(text)
      ? ". The input looks like JSON: try pack"
      : "";
  }
}
