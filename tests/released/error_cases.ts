// One call for each error kind of each entry point. errors.json holds what
// f05f8db answers.

import * as v from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import * as stream from "@nir3x/variantvector/stream";
import * as varint from "@nir3x/variantvector/varint";
import { fromHex as hex } from "../support/hex.ts";

const Tags = s.record({ id: s.int("compact"), tags: s.array(s.string) });
const blob = (text: string) => new Blob([hex(text)]);
const first = async (text: string, pair: ReadableWritablePair) =>
  (await blob(text).stream().pipeThrough(pair).getReader().read()).value;

// deno-fmt-ignore
export const ERROR_CASES: Record<string, () => unknown> = {
  "unpack truncated": () => v.unpack(hex("01 01 05 4865")),
  "unpack overflow": () => v.unpack(hex("01 02 ffffffffffffffffff")),
  "unpack overflow as a number": () => v.unpack(hex("01 00 fe20000000000000"), { integers: "number" }),
  "unpack unknown-index": () => v.unpack(hex("02 0001 03")),
  "unpack limit-exceeded": () => v.unpack(hex("02"), { maxElements: 1 }),
  "unpack invalid-utf8": () => v.unpack(hex("01 01 01 ff")),
  "unpack non-canonical": () => v.unpack(hex("01 00 8001"), { canonical: true }),
  "unpack trailing-bytes": () => v.unpack(hex("00 0102")),
  "unpack invalid-input": () => v.unpack(null as never),
  "unpackAt truncated": () => v.unpackAt(hex("00 01"), 1),
  "unpackAt invalid-input": () => v.unpackAt(hex("00"), 2),
  "unpackLazy unknown-index": () => v.unpackLazy(hex("01 09")),
  "unpackLazy at": () => v.unwrap(v.unpackLazy(hex("01 0101ff"))).at(0),
  "pack unsupported-type": () => v.pack([1, true as never]),
  "pack out-of-range": () => v.pack([-1]),
  "pack invalid-string": () => v.pack(["\ud800"]),
  "pack invalid-input": () => v.pack("text" as never),
  "packInto buffer-too-small": () => v.packInto([300], new Uint8Array(4), 1),
  "packedSize out-of-range": () => v.packedSize([2n ** 64n]),
  "decodeVarint truncated": () => varint.decodeVarint(hex("c0")),
  "encodeVarint out-of-range": () => varint.encodeVarint(0.5),
  "encodeVarintInto buffer-too-small": () => varint.encodeVarintInto(300, new Uint8Array(1)),
  "varintSize unsupported-type": () => varint.varintSize("1" as never),
  "unpackBody maxBytes": () => stream.unpackBody(blob("01 02 09"), { maxBytes: 8 }),
  "unpackBody trailing-bytes": () => stream.unpackBody(blob("00 00")),
  "unpackBody read-failed": () => stream.unpackBody(new ReadableStream({ pull: (c) => c.error("reset") })),
  "UnpackStream truncated": () => first("02 0001", new stream.UnpackStream()),
  "UnpackElementsStream unknown-index": () => first("01 07", new stream.UnpackElementsStream()),
  "decode type-mismatch": () => s.decode(Tags, hex("02 0001 0205 02 0100 0007")),
  "decode missing-field": () => s.decode(Tags, hex("01 0001")),
  "decode overflow": () => s.decode(Tags, hex("01 00fe40000000000000")),
  "decode invalid-value": () => s.decode(s.map(s.uint, s.bool), hex("02 0001 0002")),
  "decode maxDepth": () => s.decode(Tags, hex("02 0001 020100"), { maxDepth: 1 }),
  "decode maxElements": () => s.decode(Tags, hex("02 0001 0203 01 0100"), { maxElements: 2 }),
  "decode trailing-bytes": () => s.decode(Tags, hex("02 0001 0202 0000")),
  "decode invalid-input": () => s.decode(Tags, "text" as never),
  "fromVector type-mismatch": () => s.fromVector(s.union({ a: s.bool }), [0, "x"]),
  "encode type-mismatch": () => s.encode(Tags, { id: 1, tags: [1 as never] }),
  "encode missing-field": () => s.encode(Tags, { id: 1 } as never),
  "encode out-of-range": () => s.encode(Tags, { id: 0.5, tags: [] }),
  "encode invalid-string": () => s.encode(Tags, { id: 1, tags: ["\ud800"] }),
  "encode invalid-value": () => s.encode(s.date("compact"), new Date(NaN)),
  "encode maxDepth": () => s.encode(Tags, { id: 1, tags: [] }, { maxDepth: 1 }),
  "toVector invalid-input": () => s.toVector(null as never, 1),
};

/** An error's fields as JSON. Of the message, only its presence is promised. */
export function fieldsOf(result: unknown) {
  const { error } = result as { error: Record<string, unknown> };
  return Object.fromEntries(
    Object.entries(error).map(([name, value]) => [
      name,
      name === "message"
        ? typeof value
        : typeof value === "bigint"
        ? `${value}n`
        : value,
    ]),
  );
}
