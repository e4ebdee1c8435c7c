import {
  checkOffset,
  copyOfRange,
  viewBytes,
  viewRange,
  wayToBytes,
} from "../core/bytes.ts";
import {
  countBytes,
  type DecodeError,
  describeThrown,
  report,
} from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import {
  BYTES,
  type IntegerMode,
  STRING,
  UINT,
  type Variant,
} from "../core/variant.ts";
import { decodeLossy } from "./decode_utf8.ts";
import { TextWindow } from "./text_window.ts";
import { toBigint, TWO_TO_32 } from "./uint64.ts";
import { shortestSize, sizeFromFirstByte } from "./varint_layout.ts";

/** A copy has a buffer of its own, and so takes as much memory as this many further elements. */
export const COPY_WEIGHT = 2;

/**
 * A cursor that holds every decoding rule. A method that finds a fault keeps
 * it in `fault` and returns -1, false or undefined; none throws.
 */
export class Reader {
  declare readonly source: Uint8Array;
  declare readonly settings: Settings;
  declare readonly window: TextWindow;
  position = 0;
  /** Where reading must stop. */
  end = 0;
  /** The offset of `source` in a stream, added to the offset of a fault. */
  origin = 0;
  /** The element being read, or -1. */
  element = -1;
  /** The halves of the value that `varint` read last. */
  high = 0;
  low = 0;
  /** How many more of a vector's elements may be copied bytes. */
  copiesLeft = 0;
  fault: DecodeError | undefined;

  constructor(
    source: Uint8Array,
    settings: Settings,
    end: number = source.length,
  ) {
    this.source = source;
    this.settings = settings;
    this.window = new TextWindow(source, end);
    this.end = end;
  }

  /** Reads a varint into `high` and `low`. `field` names it in messages. */
  varint(field: string): boolean {
    const { source, position: start } = this;
    const size = start < this.end ? sizeFromFirstByte(source[start]!) : 1;
    if (!this.has(size, field)) return false;
    const end = start + size;
    let high = 0;
    let low = source[start]! & 0xff >> size;
    let at = start + 1;
    if (size > 4) {
      // The last four bytes are the low half.
      for (high = low; at < end - 4; at++) high = high << 8 | source[at]!;
      low = source[at]! << 24 | source[at + 1]! << 16 | source[at + 2]! << 8 |
        source[at + 3]!;
    } else {
      for (; at < end; at++) low = low << 8 | source[at]!;
    }
    this.high = high;
    this.low = low;
    if (this.settings.canonical && size > shortestSize(high, low)) {
      this.fail(start, field, "is padded, which the option canonical forbids", {
        kind: "non-canonical",
      });
      return false;
    }
    this.position = end;
    return true;
  }

  /** Reads a varint that must be a safe integer. */
  number(field: string): number {
    const start = this.position;
    const first = start < this.end ? this.source[start]! : 0xff;
    // Most varints are one byte, which no rule can refuse.
    if (first >= 0x80) return this.#wideNumber(field);
    this.position = start + 1;
    return first;
  }

  #wideNumber(field: string): number {
    const start = this.position;
    if (!this.varint(field)) return -1;
    const { high, low } = this;
    // On workerd the halves are boxed, and a boxed length in `position` slows all later reading.
    if (high === 0 && low >= 0) return low | 0;
    if (high >>> 21 === 0) return high * TWO_TO_32 + (low >>> 0);
    const value = toBigint(high, low);
    const hint = field === "integer" ? '; use integers: "bigint"' : "";
    return this.fail(start, `${field} ${value}`, `is above 2^53-1${hint}`, {
      kind: "overflow",
      value,
    });
  }

  /** Reads an integer's value, as the type that the settings ask for. */
  integer(): bigint | number | undefined {
    if (this.settings.integers === "bigint") {
      return this.varint("integer") ? toBigint(this.high, this.low) : undefined;
    }
    const value = this.number("integer");
    return value < 0 ? undefined : value;
  }

  /** Reads a count, which is limited together with `earlier` elements. */
  count(earlier = 0): number {
    const start = this.position;
    const count = this.number("count");
    const max = this.settings.maxElements;
    return count < 0 || earlier + count <= max
      ? count
      : this.tooMany(start, `count ${count}`, max);
  }

  tooMany(start: number, subject: string, max: number): -1 {
    const problem = `takes the message above maxElements (${max})`;
    return this.fail(start, subject, problem, {
      kind: "limit-exceeded",
      limit: "maxElements",
      max,
    });
  }

  index(): number {
    const start = this.position;
    const first = start < this.end ? this.source[start]! : 0xff;
    if (first > BYTES) return this.#unusualIndex();
    this.position = start + 1;
    return first;
  }

  #unusualIndex(): number {
    const start = this.position;
    if (!this.varint("index")) return -1;
    const index = toBigint(this.high, this.low);
    return index <= BYTES ? Number(index) : this.fail(
      start,
      `index ${index}`,
      "is not 0 (integer), 1 (string) or 2 (bytes)",
      { kind: "unknown-index", index },
    );
  }

  /** Reads a length, steps over that many bytes and returns their start. */
  payload(index: number): number {
    const length = this.number("length");
    const start = this.position;
    const field = index === STRING ? "string" : "byte string";
    if (length < 0 || !this.has(length, field)) return -1;
    this.position = start + length;
    return start;
  }

  /** Reads what follows the index of a string. */
  string(): string | Uint8Array | undefined {
    const start = this.payload(STRING);
    if (start < 0) return;
    return this.window.decode(start, this.position) ??
      this.#invalidText(start);
  }

  #invalidText(start: number): string | Uint8Array | undefined {
    const { invalidUtf8 } = this.settings;
    if (invalidUtf8 === "bytes") return this.#bytesFrom(start);
    if (invalidUtf8 === "replace") {
      return decodeLossy(viewRange(this.source, start, this.position));
    }
    this.fail(start, "string", "is not UTF-8; see the option invalidUtf8", {
      kind: "invalid-utf8",
    });
  }

  /** Reads what follows the index of a byte string. */
  bytes(): Uint8Array | undefined {
    const start = this.payload(BYTES);
    return start < 0 ? undefined : this.#bytesFrom(start);
  }

  #bytesFrom(start: number): Uint8Array {
    return this.settings.copy
      ? copyOfRange(this.source, start, this.position)
      : viewRange(this.source, start, this.position);
  }

  /** Reads one whole element. */
  variant(): Variant<IntegerMode> | undefined {
    const index = this.index();
    if (index === UINT) return this.integer();
    if (index === STRING) return this.string();
    return index === BYTES ? this.bytes() : undefined;
  }

  /** Checks that nothing is left. */
  atEnd(hint = ""): boolean {
    const length = this.end - this.position;
    if (length === 0) return true;
    this.fail(
      this.position,
      `data (${countBytes(length)})`,
      `follows the vector${hint}`,
      { kind: "trailing-bytes", length },
    );
    return false;
  }

  /** Checks that a field of `size` bytes is present. */
  has(size: number, field: string): boolean {
    const remaining = this.end - this.position;
    if (size <= remaining) return true;
    const offset = this.origin + this.position;
    this.fault = {
      kind: "truncated",
      offset,
      needed: size - remaining,
      message: `${field} needs ${countBytes(size)} at offset ${offset}, ` +
        `only ${remaining} remain${remaining === 1 ? "s" : ""}`,
    };
    return false;
  }

  /** Keeps a fault: "`subject` at offset `start` `problem`". */
  fail(
    start: number,
    subject: string,
    problem: string,
    details: Details<DecodeError>,
  ): -1 {
    const offset = this.origin + start;
    const message = `${subject} at offset ${offset} ${problem}`;
    this.fault = { ...details, offset, message };
    return -1;
  }
}

/** The fault that stopped a reader, as a Result. */
export function failureOf(
  { fault, element }: Reader,
): { ok: false; error: DecodeError } {
  return report("unpack", fault!, element);
}

/** The fields of an error that depend on its kind. */
export type Details<E> = E extends unknown ? Omit<E, "offset" | "message">
  : never;

/** Checks a decoder's arguments. Returns a reader, or what is wrong. */
export function openReader(
  input: unknown,
  // Resolved first, because a getter among the options could detach the input.
  settings: Settings | string,
): Reader | string {
  if (typeof settings === "string") return settings;
  try {
    const bytes = viewBytes(input);
    return typeof bytes === "string"
      ? bytes + wayToBytes(input)
      : new Reader(bytes, settings);
  } catch (thrown) {
    return describeThrown(thrown);
  }
}

/** How far text is first decoded ahead, where a message may end long before its source. */
const PREFIX_REACH = 512;

export function openReaderAt(
  input: unknown,
  offset: number,
  settings: Settings | string,
): Reader | string {
  const reader = openReader(input, settings);
  if (typeof reader === "string") return reader;
  const problem = checkOffset(offset, reader.source);
  if (!problem) reader.position = offset;
  reader.window.reach = PREFIX_REACH;
  return problem ?? reader;
}
