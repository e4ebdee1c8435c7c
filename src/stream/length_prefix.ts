// The lengths that senders put before each message of a stream.

import { countBytes, describeThrown, mustBe } from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import type { Reader } from "../wire/reader.ts";
import { TWO_TO_32 } from "../wire/uint64.ts";
import { MAX_VARINT_SIZE, putVarint } from "../wire/varint_layout.ts";

/**
 * How the length in bytes is written before each message: in 16 or 32 bits, big- or
 * little-endian; as Go's `binary.PutUvarint` does; or as this format's own varint.
 */
export type LengthPrefix =
  | "u16be"
  | "u16le"
  | "u32be"
  | "u32le"
  | "leb128"
  | "varsizedint";

export interface Prefix {
  /** The longest message that it can count. */
  readonly max: number;
  /** Gives the length, or -1 with a fault in the reader. */
  read(reader: Reader): number;
  bytesOf(length: number): ArrayLike<number>;
}

const FIELD = "length prefix";

/** With 7 bits in each, they hold a uint64. */
const MOST_LEB128_BYTES = 10;

export const PREFIXES: Record<LengthPrefix, Prefix> = {
  u16be: /* @__PURE__ */ fixedWidth([8, 0]),
  u16le: /* @__PURE__ */ fixedWidth([0, 8]),
  u32be: /* @__PURE__ */ fixedWidth([24, 16, 8, 0]),
  u32le: /* @__PURE__ */ fixedWidth([0, 8, 16, 24]),
  leb128: { max: Infinity, read: readLeb128, bytesOf: leb128Of },
  varsizedint: {
    max: Infinity,
    read: (reader) => reader.number(FIELD),
    bytesOf(length) {
      const bytes = new Uint8Array(MAX_VARINT_SIZE);
      const high = length / TWO_TO_32 | 0;
      return bytes.subarray(0, putVarint(bytes, 0, high, length | 0));
    },
  },
};

/** `shifts` says which bits each byte holds. */
function fixedWidth(shifts: number[]): Prefix {
  return {
    max: 256 ** shifts.length - 1,
    read(reader) {
      if (!reader.has(shifts.length, FIELD)) return -1;
      let length = 0;
      for (const shift of shifts) {
        length |= reader.source[reader.position++]! << shift;
      }
      return length >>> 0;
    },
    bytesOf: (length) => shifts.map((shift) => length >>> shift & 0xff),
  };
}

function readLeb128(reader: Reader): number {
  const { source, position: start } = reader;
  let value = 0n;
  for (let size = 1; size <= MOST_LEB128_BYTES; size++) {
    if (!reader.has(size, FIELD)) return -1;
    const byte = source[start + size - 1]!;
    value |= BigInt(byte & 0x7f) << BigInt(7 * size - 7);
    if (byte >= 0x80) continue;
    if (value > Number.MAX_SAFE_INTEGER) break;
    if (byte === 0 && size > 1 && reader.settings.canonical) {
      const problem = "is padded, which the option canonical forbids";
      return reader.fail(start, FIELD, problem, { kind: "non-canonical" });
    }
    reader.position = start + size;
    return Number(value);
  }
  const problem = "is above 2^53-1, or has over ten bytes";
  return reader.fail(start, FIELD, problem, { kind: "overflow", value });
}

function leb128Of(length: number): number[] {
  const bytes = [];
  for (; length >= 0x80; length = Math.floor(length / 0x80)) {
    bytes.push(length % 0x80 | 0x80);
  }
  return [...bytes, length];
}

/** The prefix that a stream's options name, if any, or what is wrong. */
export function prefixIn(
  options: { lengthPrefix?: LengthPrefix | undefined } | undefined,
): Prefix | undefined | string {
  if (options === undefined) return;
  if (typeof options !== "object" || !options) {
    return mustBe("options", "an object", options);
  }
  try {
    const { lengthPrefix: name } = options;
    if (name === undefined) return;
    return Object.hasOwn(PREFIXES, name) ? PREFIXES[name] : mustBe(
      "lengthPrefix",
      `one of ${Object.keys(PREFIXES).join(", ")}`,
      name,
    );
  } catch (thrown) {
    return describeThrown(thrown);
  }
}

type PrefixFault = { kind: "invalid-input" | "out-of-range"; message: string };

/** Makes an encoder put the prefix before each message. `report` gives a fault the form of that encoder's errors. */
export function withPrefix<In, Bytes extends Uint8Array, E>(
  prefix: Prefix | undefined | string,
  encode: (value: In) => Result<Bytes, E>,
  report: (fault: PrefixFault) => Result<never, NoInfer<E>>,
): (value: In) => Result<Bytes | Uint8Array<ArrayBuffer>, E> {
  if (prefix === undefined) return encode;
  if (typeof prefix === "string") {
    return () => report({ kind: "invalid-input", message: prefix });
  }
  return (value) => {
    const message = encode(value);
    if (!message.ok) return message;
    const { length } = message.value;
    if (length > prefix.max) {
      return report({
        kind: "out-of-range",
        message: `the message has ${
          countBytes(length)
        }, and its ${FIELD} counts at most ${prefix.max}`,
      });
    }
    const head = prefix.bytesOf(length);
    const frame = new Uint8Array(head.length + length);
    frame.set(head);
    frame.set(message.value, head.length);
    return success(frame);
  };
}
