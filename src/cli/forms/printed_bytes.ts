import { Base64Parser } from "./base64.ts";
import { ByteListParser, startsList } from "./byte_list.ts";
import { EscapedBytesParser, startsEscaped } from "./escaped_bytes.ts";
import { HexParser } from "./hex.ts";
import { OffsetDumpParser, startsWithOffset } from "./offset_dump.ts";
import type { TextParser } from "./text.ts";
import { Unquoting } from "./unquoting.ts";

/** This much of a first line tells its style. */
const TELLING_LENGTH = 256;

/** True if text starts as a dump, a list or a string does, whatever the flag. */
export function hasOwnStyle(text: string): boolean {
  const line = firstLine(text);
  return startsWithOffset(line) || startsEscaped(line) || startsList(line);
}

/** Reads bytes as tools and languages print them. The first line decides how. */
export class PrintedBytesParser implements TextParser<Uint8Array> {
  readonly #form: "hex" | "decimal";
  #parser: TextParser<Uint8Array> | undefined;
  #held = "";
  /** The characters held since the first that is not white space. */
  #telling = "";

  constructor(form: "hex" | "decimal") {
    this.#form = form;
  }

  get found(): Uint8Array[] {
    return this.#parser?.found ?? [];
  }

  write(text: string): void {
    if (this.#parser) return this.#parser.write(text);
    this.#held += text;
    this.#telling = (this.#telling + text).trimStart();
    if (this.#telling.length > TELLING_LENGTH || this.#telling.includes("\n")) {
      this.#chosen();
    }
  }

  end(): void {
    this.#chosen().end();
  }

  fail(problem: string): never {
    return this.#chosen().fail(problem);
  }

  #chosen(): TextParser<Uint8Array> {
    if (this.#parser) return this.#parser;
    const line = firstLine(this.#telling);
    this.#parser = startsWithOffset(line)
      ? new OffsetDumpParser(this.#form)
      : startsEscaped(line)
      ? new EscapedBytesParser()
      : this.#form === "decimal" || startsList(line)
      ? new ByteListParser(this.#form)
      : new HexParser();
    this.#parser.write(this.#held);
    return this.#parser;
  }
}

function firstLine(text: string): string {
  return text.trimStart().slice(0, TELLING_LENGTH).split("\n")[0]!.trimEnd();
}

/** The parser for a value of --from. */
export function parserOf(
  form: "hex" | "decimal" | "base64",
): TextParser<Uint8Array> {
  return form === "base64"
    ? new Unquoting(new Base64Parser())
    : new PrintedBytesParser(form);
}
