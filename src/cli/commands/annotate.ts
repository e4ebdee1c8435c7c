import { countBytes, type DecodeError } from "../../core/errors.ts";
import { DEFAULTS, type Settings } from "../../core/options.ts";
import { Reader } from "../../wire/reader.ts";
import { KIND_NAMES, STRING, UINT } from "../../core/variant.ts";
import {
  MAX_VARINT_SIZE,
  shortestSize,
  sizeFromFirstByte,
} from "../../wire/varint_layout.ts";
import { quote, shorten } from "../escape.ts";
import { decodeUtf8Prefix } from "../forms/text.ts";

/** The most bytes on a line. Any varint fits. */
const SHOWN_BYTES = MAX_VARINT_SIZE;
const BYTES_WIDTH = SHOWN_BYTES * 3;

const COLORS = { faint: 2, red: 31, cyan: 36 };

interface Field {
  start: number;
  end: number;
  meaning: string;
}

/** The lines of an annotated dump, up to and including the error, if any. */
export function* dump(
  bytes: Uint8Array,
  settings: Settings,
  error: DecodeError | undefined,
  hasColor: boolean,
): Generator<string> {
  const paint = (color: keyof typeof COLORS, text: string): string =>
    hasColor ? `\x1b[${COLORS[color]}m${text}\x1b[0m` : text;
  const offsetWidth = Math.max("offset".length, `${bytes.length}`.length);
  const line = (
    offset: string,
    hex: string,
    meaning: string,
    color: "cyan" | "red" = "cyan",
  ): string =>
    `${paint("faint", offset.padStart(offsetWidth))}  ${
      paint(color, hex.padEnd(BYTES_WIDTH))
    }  ${meaning}\n`;
  const hexOf = ({ start, end }: Field): string =>
    preview(bytes.subarray(start, end));

  yield line("offset", "bytes", "meaning");
  const reader = new Reader(bytes, settings);
  // Ending at the error leaves exactly the fields that are sound.
  reader.end = error?.offset ?? bytes.length;
  for (const field of readFields(reader)) {
    yield line(`${field.start}`, hexOf(field), field.meaning);
  }
  if (!error) return;
  let fault = faultyField(bytes, error);
  if (error.kind === "invalid-utf8") {
    const [sound, rest] = splitBadText(bytes, reader.position);
    if (sound.end > sound.start) {
      yield line(`${sound.start}`, hexOf(sound), sound.meaning);
    }
    fault = rest;
  }
  const hex = hexOf(fault) || "(end of input)";
  yield line(`${fault.start}`, hex, fault.meaning, "red");
  yield line(
    "",
    "^".repeat(hex.length),
    paint("red", `    ${error.kind}`),
    "red",
  );
}

function preview(bytes: Uint8Array): string {
  const isLong = bytes.length > SHOWN_BYTES;
  const shown = bytes.subarray(0, isLong ? SHOWN_BYTES - 1 : SHOWN_BYTES);
  return Array.from(shown, (byte) => byte.toString(16).padStart(2, "0"))
    .join(" ") + (isLong ? " ..." : "");
}

function* readFields(reader: Reader): Generator<Field> {
  let start = 0;
  function field(meaning: string): Field {
    return { start, end: start = reader.position, meaning };
  }
  function varint(meaning: string): Field {
    const size = reader.position - start;
    const isPadded = size > 1 && size > shortestSize(reader.high, reader.low);
    return field(isPadded ? `${meaning} (padded)` : meaning);
  }

  for (let vector = 0, count; (count = reader.count()) >= 0; vector++) {
    yield varint(`vector ${vector}: count ${count}`);
    for (let element = 0; element < count; element++) {
      const index = reader.index();
      if (index < 0) return;
      yield varint(`  element ${element}: ${KIND_NAMES[index]}`);
      const lengthStart = reader.position;
      const value = index === UINT
        ? reader.integer() ?? -1
        : reader.number("length");
      if (value < 0) return;
      yield varint(`    ${index === UINT ? "value" : "length"} ${value}`);
      if (index === UINT || value === 0) continue;
      reader.position = lengthStart;
      const payload = index === STRING ? reader.string() : reader.bytes();
      if (payload === undefined) return void (reader.position = lengthStart);
      yield field(`    ${describePayload(payload, index)}`);
    }
  }
}

function describePayload(payload: string | Uint8Array, index: number): string {
  if (typeof payload === "string") return quote(shorten(payload));
  return countBytes(payload.length) + (index === STRING ? ", not UTF-8" : "");
}

function faultyField(bytes: Uint8Array, error: DecodeError): Field {
  const start = error.offset;
  return error.kind === "truncated"
    ? {
      start,
      end: bytes.length,
      meaning: `    ${countBytes(error.needed)} missing`,
    }
    : {
      start,
      end: start + sizeFromFirstByte(bytes[start]!),
      meaning: "    refused",
    };
}

/** Parts the string whose length is at `lengthStart` at its first bad byte. */
function splitBadText(bytes: Uint8Array, lengthStart: number): [Field, Field] {
  const reader = new Reader(bytes, DEFAULTS);
  reader.position = lengthStart;
  const start = reader.payload(STRING);
  const end = reader.position;
  const { text, size } = decodeUtf8Prefix(bytes.subarray(start, end));
  const bad = start + size;
  return [
    { start, end: bad, meaning: `    ${describePayload(text, STRING)}` },
    { start: bad, end, meaning: "    not UTF-8" },
  ];
}
