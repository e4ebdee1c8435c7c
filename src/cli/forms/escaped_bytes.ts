import { Buffer } from "node:buffer";
import { quote, shorten } from "../escape.ts";
import { LineParser } from "./lines.ts";

const OPENER = /^(?:(?:bytearray\()?b(['"])|(['"]?)(?=\\))/;

const ESCAPES: Record<string, string> = {
  "a": "\x07",
  "b": "\b",
  "f": "\f",
  "n": "\n",
  "r": "\r",
  "t": "\t",
  "v": "\v",
  "\\": "\\",
  "'": "'",
  '"': '"',
};

/** True if a first line starts a string with escapes. */
export function startsEscaped(line: string): boolean {
  return OPENER.test(line);
}

/** Reads a string on each line, such as Python's b'\x01A' or PostgreSQL's \x0141. */
export class EscapedBytesParser extends LineParser {
  constructor() {
    super("escaped bytes");
  }

  protected readLine(line: string): void {
    if (/^\\x[\da-f]+$/i.test(line) && line.length % 2 === 0) {
      return void this.found.push(Buffer.from(line.slice(2), "hex"));
    }
    const [opener, python, other] = OPENER.exec(line) ??
      this.fail(`${quote(shorten(line))} is not a string of bytes`);
    const mark = python ?? other!;
    const closer = opener.includes("(") ? `${mark})` : mark;
    if (line.length < opener.length + closer.length || !line.endsWith(closer)) {
      this.fail("the string was cut short, as it is never closed");
    }
    const text = line.slice(opener.length, line.length - closer.length).replace(
      /\\x([\da-fA-F]{2})|\\([0-3][0-7]{2})|\\(.?)|['"]|[^ -~]/g,
      (whole, hex, octal, letter) => {
        if (hex) return String.fromCharCode(parseInt(hex, 16));
        if (octal) return String.fromCharCode(parseInt(octal, 8));
        if (`'"`.includes(whole) && whole !== mark) return whole;
        return ESCAPES[letter] ?? this.fail(`${quote(whole)} is not a byte`);
      },
    );
    this.found.push(Buffer.from(text, "latin1"));
  }
}
