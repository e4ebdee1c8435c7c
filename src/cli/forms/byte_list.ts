import { quote, shorten } from "../escape.ts";
import { LineParser } from "./lines.ts";

/** Starts a list whose type is named: in Node, Deno, Go, C and Java. */
const NAMED_OPENER = new RegExp(
  [
    /<Buffer\b/,
    /(?:new )?(?:Uint8Array|Buffer)(?:\.from|\((\d+)\))?(?: \[Uint8Array\])? ?\(?\[/,
    /\[(\d*)\](?:byte|uint8) ?\{/,
    /[a-z][\w ]{0,200}\[(\d*)\] ?=? ?\{/,
  ].map(({ source }) => source).join("|"),
);

const TOKEN = new RegExp(
  `(${NAMED_OPENER.source}|[[{])|([\\]}>]\\)?;?)|unsigned int \\w+ = (\\d+);|-?\\w+|[^\\s,]`,
  "g",
);

const PAIRS = /^[\da-f]{1,2}([:-])[\da-f]{1,2}(\1|$)/i;

/** True if a first line starts a list, and so is not plain hex. */
export function startsList(line: string): boolean {
  return line.search(NAMED_OPENER) === 0 || /^[[{]/.test(line) ||
    PAIRS.test(line);
}

/** Reads a number for each byte, as programs print them. */
export class ByteListParser extends LineParser {
  readonly #isDecimal: boolean;
  #list: { opener: string; declared: number } | undefined;
  #count = 0;

  constructor(form: "hex" | "decimal") {
    super(form);
    this.#isDecimal = form === "decimal";
  }

  protected readLine(line: string): void {
    const isPairs = !this.#isDecimal && !this.#list && PAIRS.test(line);
    const bytes: number[] = [];
    const text = isPairs ? line.replace(/[:-]/g, " ") : line;
    for (const match of text.matchAll(TOKEN)) {
      const [token, opener, inJs, inGo, inC, closer, length] = match;
      if (opener && !this.#list) {
        this.#list = { opener, declared: Number(inJs || inGo || inC || NaN) };
        this.#count = 0;
      } else if (closer && this.#list) {
        this.#checkCount(this.#list.declared);
        this.#list = undefined;
      } else if (length) this.#checkCount(Number(length));
      else {
        bytes.push(this.#readByte(token));
        this.#count++;
      }
    }
    this.found.push(Uint8Array.from(bytes));
  }

  protected override finish(): void {
    if (this.#list) this.fail("the list was cut short, as it is never closed");
  }

  #checkCount(declared: number): void {
    if (declared >= 0 && declared !== this.#count) {
      this.fail(
        `the list has ${this.#count} of the ${declared} bytes that it declares`,
      );
    }
  }

  #readByte(token: string): number {
    if (token === "." || token === "…") {
      this.fail("the list was cut short by what printed it");
    }
    const opener = this.#list?.opener;
    const isHex = opener ? opener === "<Buffer" : !this.#isDecimal;
    if ((isHex ? /^(0x)?[\da-f]{1,2}$/i : /^0x[\da-f]{1,2}$/i).test(token)) {
      return parseInt(token, 16);
    }
    if (!this.#isDecimal && opener?.length === 1) {
      this.fail(
        "a list in brackets is not hex: try --from decimal, or drop the brackets",
      );
    }
    // Java's bytes are signed. A leading zero would mean octal or hex.
    const value = !isHex && /^(0|-?[1-9]\d*)$/.test(token)
      ? Number(token)
      : NaN;
    if (value >= -128 && value <= 255) return value & 0xff;
    this.fail(
      `${quote(shorten(token))} is not a ${isHex ? "hex" : "decimal"} byte`,
    );
  }
}
