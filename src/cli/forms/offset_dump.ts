import { Buffer } from "node:buffer";
import { quote, shorten } from "../escape.ts";
import { LineParser } from "./lines.ts";

const OFFSET = /^(?:0x(?=\w+:))?([\da-f]{4,16})(:|(?=\s|$))/i;

// What follows an offset. Each takes its data, and leaves any column of text.
const BYTE_CELLS = /^\s+[\da-f]{2}(?:\s{1,2}[\da-f]{2}(?=\s|$))*(?=\s|$)/i;
const XXD_CELLS =
  /^\s+(?:[\da-f]{2}){1,2}(?: (?:[\da-f]{2}){1,2}(?=\s|$))*(?=\s|$)/i;

/** What PowerShell's Format-Hex prints above its rows. No message starts with the bytes of that ruler. */
const HEADING =
  /^((Path|Label):.*|Offset\s+Bytes\s+Ascii|[- ]+|00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F)$/;

/** Its column of text depends on the console's code page, so only the cells are read. */
const RULED_CELLS = /^\s+[\da-f]{2}(?: [\da-f]{2}(?= |$)){0,15}(?= |$)/i;

/** The cells of od and of plain hexdump, by their number of digits. */
const OD_CELLS: Record<number, { radix: number; size: number }> = {
  3: { radix: 8, size: 1 },
  4: { radix: 16, size: 2 },
  6: { radix: 8, size: 2 },
};

/** A "*" may stand for this many bytes, which is all that 8 digits can count. */
const MOST_REPEATED = 2 ** 32;

const isZero = (digits: string): boolean => /^0+$/.test(digits);

/** True if a first line starts with an offset, and so is not plain hex. */
export function startsWithOffset(line: string): boolean {
  if (HEADING.test(line)) return true;
  const [start, digits, colon] = OFFSET.exec(line) ?? [];
  if (!start || !digits) return false;
  const rest = line.slice(start.length);
  if (colon) return /^\s/.test(rest);
  if (!digits.startsWith("00")) return false;
  // Plain hex has no odd word, and its words are spaced and sized alike.
  if (digits.length === 7) return rest !== "" || isZero(digits);
  if (/^(\s{2,}|\t)\w{1,3}\b/.test(rest)) return true;
  return isZero(digits) &&
    (digits.length > 4 ? /^ \w{2,4}\b/ : /^ \w\w \w\w\b/).test(rest);
}

/** Reads the output of hexdump, od, xxd, Wireshark, Format-Hex and Go's hex.Dump. */
export class OffsetDumpParser extends LineParser {
  readonly #isDecimal: boolean;
  /** od counts in octal and the others in hex, so each is tried until it fails. */
  #radixes = [16, 8, 10];
  #size = 0;
  /** The last line waits for the next offset, which tells if a word was padded. */
  #last: Uint8Array = new Uint8Array(0);
  #mayBePadded = false;
  #repeats = false;
  #needsLastOffset = false;
  #isComplete = false;
  #hasHeading = false;

  constructor(form: "hex" | "decimal") {
    super("the dump");
    this.#isDecimal = form === "decimal";
  }

  protected readLine(line: string): void {
    if (HEADING.test(line)) return void (this.#hasHeading = true);
    if (line === "*" && this.#last.length > 0) {
      return void (this.#repeats = true);
    }
    const [start, digits, colon] = OFFSET.exec(line) ??
      this.fail(`${quote(shorten(line))} does not start with an offset`);
    // A new dump may follow one that is finished.
    if (isZero(digits!) && this.#size + this.#last.length > 0) {
      this.finish();
      this.#size = 0;
      this.#radixes = [16, 8, 10];
    } else if (this.#isComplete) this.fail("a line follows the last offset");
    const cells = line.slice(start.length);
    this.#advanceTo(digits!, cells === "");
    this.#isComplete = cells === "";
    this.#needsLastOffset = !this.#isComplete && !colon && /^ \S/.test(cells) &&
      /^.{6,7}$/.test(digits!);
    this.#last = this.#isComplete
      ? new Uint8Array(0)
      : this.#readCells(cells, !!colon);
  }

  protected override finish(): void {
    if (this.#repeats || this.#needsLastOffset) {
      this.fail("it was cut short, as its last offset is missing");
    }
    this.found.push(this.#last);
    this.#last = new Uint8Array(0);
  }

  /** Checks an offset, and gives out the bytes before it. */
  #advanceTo(digits: string, isLast: boolean): void {
    const line = this.#last;
    const gapIn = (radix: number): number =>
      [...digits].every((digit) => parseInt(digit, 16) < radix)
        ? parseInt(digits, radix) - this.#size
        : NaN;
    const fits = (gap: number): boolean =>
      this.#repeats
        ? gap > line.length && gap % line.length === 0 && gap <= MOST_REPEATED
        : gap === line.length ||
          isLast && this.#mayBePadded && gap === line.length - 1;
    this.#radixes = this.#radixes.filter((radix) => fits(gapIn(radix)));
    const [gap, ...others] = new Set(this.#radixes.map(gapIn));
    if (gap === undefined) {
      const count = this.#size + line.length;
      this.fail(
        `offset ${digits} does not follow the ${count} bytes before it`,
      );
    }
    if (others.length > 0) {
      this.fail(`"*" hides the base of offset ${digits}; dump again with -v`);
    }
    const block = gap > line.length
      ? Buffer.alloc(Math.min(gap, line.length * 4096), line)
      : line;
    for (let left = gap; left > 0; left -= block.length) {
      this.found.push(block.subarray(0, left));
    }
    this.#size += gap;
    this.#repeats = false;
  }

  #readCells(text: string, isXxd: boolean): Uint8Array {
    if (this.#hasHeading) {
      const cells = RULED_CELLS.exec(text)?.[0] ?? this.#refuse(text);
      return Buffer.from(cells.replace(/\s/g, ""), "hex");
    }
    const words = text.replace(/\s{2,}>.*/, "").trim().split(/\s+/);
    if (this.#isDecimal && words.every((word) => /^(0|[1-9]\d*)$/.test(word))) {
      return this.#readWords(words, 10, 1);
    }
    const cell = isXxd ? undefined : OD_CELLS[words[0]!.length];
    if (cell && words.every(({ length }) => length === words[0]!.length)) {
      return this.#readWords(words, cell.radix, cell.size);
    }
    const data = (isXxd ? XXD_CELLS : BYTE_CELLS).exec(text)?.[0] ?? "";
    const bytes = Buffer.from(data.replace(/\s/g, ""), "hex");
    const column = text.slice(data.length);
    // od -tu1 puts two spaces between cells, and its numbers are not hex.
    const isSound = data && !/^\s+\d\d {2}\d\d/.test(data) &&
      (column === "" ||
        /^\s{2}/.test(column) && isColumnOf(column.trim(), bytes));
    if (!isSound) this.#refuse(text);
    this.#mayBePadded = false;
    return bytes;
  }

  /** Words of two bytes are little-endian, as on the machines that print them. */
  #readWords(words: string[], radix: number, size: number): Uint8Array {
    const bytes = Buffer.alloc(words.length * size);
    for (const [i, word] of words.entries()) {
      const value = Number({ 8: "0o", 10: "", 16: "0x" }[radix] + word);
      if (!(value < 256 ** size)) this.#refuse(word);
      bytes.writeUIntLE(value, i * size, size);
    }
    this.#mayBePadded = size === 2;
    return bytes;
  }

  #refuse(text: string): never {
    this.fail(
      `${quote(shorten(text.trim()))} is not a row of bytes; ` +
        "dump with hexdump -C, or try --from decimal for od -tu1",
    );
  }
}

/** A column of text shows a character for each byte, perhaps between borders. */
function isColumnOf(column: string, bytes: Uint8Array): boolean {
  const shown = Array.from(
    bytes,
    (byte) => byte < 0x20 || byte > 0x7e ? "." : String.fromCharCode(byte),
  ).join("");
  if (column === `|${shown}|` || column === `>${shown}<`) return true;
  // Without borders, spaces at its ends are lost, and Wireshark adds one midway.
  const plain = (text: string): string => text.replace(/[\s.·]/g, "");
  return plain(shown) === plain(column) && column.length <= shown.length + 1;
}
