// What to try next, when input could not be read.

import type { DecodeError } from "../core/errors.ts";
import type { SchemaDecodeError } from "../schema/errors.ts";
import { ChunkDecoder } from "../stream/chunk_decoder.ts";
import { messagesBehind } from "../stream/frames.ts";
import { readAsVector } from "../stream/framing.ts";
import { PREFIXES } from "../stream/length_prefix.ts";
import { decodeLossy } from "../wire/decode_utf8.ts";
import { type Call, PREFIX_NAMES } from "./arguments.ts";
import { hasOwnStyle, parserOf } from "./forms/printed_bytes.ts";
import { HOW_TO_CONVERT } from "./forms/text.ts";
import { Buffer } from "node:buffer";

export type PayloadError = DecodeError | SchemaDecodeError;

/** This much of the input is kept, to guess its form after a failure. */
export const SAMPLE_SIZE = 16_384;

const LIMIT_FLAGS = {
  maxElements: "--max-elements",
  maxBytes: "--max-bytes",
  maxDepth: "--max-depth",
};

const LOOKS_LIKE_BASE64 = ". The input looks like base64: try --from base64";

/** The cause of an error in terms of flags, where an option is concerned. */
export function inTermsOfFlags(
  error: PayloadError,
  { settings }: Call,
): string | undefined {
  const at = `at offset ${error.offset}`;
  switch (error.kind) {
    case "limit-exceeded":
      return `what starts ${at} is above ${
        LIMIT_FLAGS[error.limit]
      } (${error.max})`;
    case "invalid-utf8":
      return `string ${at} is not UTF-8; see --invalid-utf8`;
    case "non-canonical":
      return `varint ${at} is padded, which --canonical forbids`;
    case "overflow":
      if (settings.integers === "bigint") return;
      return `${error.value} ${at} is above 2^53-1; for an integer, use --integers bigint`;
  }
}

/** Another length prefix under which the start of the input would decode. */
export function prefixAdvice(sample: Uint8Array, call: Call): string {
  const isWhole = sample.length < SAMPLE_SIZE;
  const bytes = call.form === "binary"
    ? sample
    : parse(call.form, decodeLossy(sample), isWhole);
  if (!bytes || holdsVectors(bytes, isWhole, call)) return "";
  const name = PREFIX_NAMES.find((name) =>
    holdsVectors(bytes, isWhole, { ...call, prefix: PREFIXES[name] })
  );
  return name
    ? `. The input would decode with a length before each vector: try --length-prefix ${name}`
    : "";
}

/** Another form that the start of the input seems to have. */
export function formAdvice(sample: Uint8Array, call: Call): string {
  if (call.form === "binary" && sample[0] === 0xff && sample[1] === 0xfe) {
    return `. The input looks like UTF-16 text: ${HOW_TO_CONVERT}`;
  }
  const [text = ""] = decodeLossy(sample).split("\ufffd", 1);
  // Binary data may start like text, but seldom goes on like it.
  if (text.length < sample.length / 2 - 1) return "";
  const isWhole = sample.length < SAMPLE_SIZE;
  const decodes = (bytes: Uint8Array | undefined): boolean =>
    bytes !== undefined && holdsVectors(bytes, isWhole, call);
  const hex = parse("hex", text, isWhole);
  const isJson = /^\s*\[[\s\d"{\]]/.test(text) && !hex;

  if (call.form !== "hex" && decodes(hex)) {
    return ". The input looks like hex: try --from hex";
  }
  if (call.form !== "decimal" && decodes(parse("decimal", text, isWhole))) {
    const orPack = isJson ? ", or pack if it is JSON" : "";
    return `. The input would decode as decimal: try --from decimal${orPack}`;
  }
  if (
    call.form === "hex" && hex &&
    /^\s*\w{4}(\s+\w{4})*(\s+\w{0,4})?$/.test(text)
  ) {
    if (decodes(Buffer.from(hex.subarray(0, hex.length & ~1)).swap16())) {
      return ". The input would decode with each pair of bytes swapped, " +
        "as od -x and hexdump print them: dump it with od -An -tx1";
    }
  }
  if (call.form !== "base64" && decodes(parse("base64", text, isWhole))) {
    return LOOKS_LIKE_BASE64;
  }
  if (call.form !== "binary") return "";
  if (isJson && !/^\s*\[\d*\]\w/.test(text)) {
    return ". The input looks like JSON: try pack";
  }
  if (hex?.length || hasOwnStyle(text)) {
    return ". The input looks like hex: try --from hex";
  }
  return /^\s*[\w+/-]{2}[\s\w+/=-]*$/.test(text) ? LOOKS_LIKE_BASE64 : "";
}

function parse(
  form: "hex" | "decimal" | "base64",
  text: string,
  isWhole: boolean,
): Uint8Array | undefined {
  const parser = parserOf(form);
  try {
    parser.write(text);
    if (isWhole) parser.end();
  } catch {
    return;
  }
  // A "*" in a dump may stand for far more than a guess needs.
  let size = 0;
  return Buffer.concat(
    parser.found.filter(({ length }) => (size += length) < 2 ** 20),
  );
}

function holdsVectors(
  bytes: Uint8Array,
  isWhole: boolean,
  call: Call,
): boolean {
  const { settings, prefix } = call;
  const decoder = new ChunkDecoder(
    settings,
    messagesBehind(prefix, readAsVector),
  );
  const batches = [...decoder.write(bytes), ...isWhole ? [decoder.end()] : []];
  // Any bytes may be the start of a long frame.
  const shown = prefix ? batches.flat() : bytes;
  return shown.length > 0 && !decoder.error;
}
