// Schemas on real records, one message per record, as speed relative to JSON.

import { deepStrictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import * as msgpack from "@msgpack/msgpack";
import { Packr } from "msgpackr";
import protobuf from "protobufjs";
import { unwrap } from "../mod.ts";
import * as s from "../src/schema/mod.ts";
import { contender, printTable, race, ratio, runtime } from "./measure.ts";
import { type RecordSet, recordSets } from "./records.ts";

interface Codec {
  name: string;
  encode(record: object): Uint8Array;
  decode(bytes: Uint8Array): unknown;
  toPlain?(decoded: never): unknown;
}

function codecsFor({ schema, proto }: RecordSet): Codec[] {
  const [textEncoder, textDecoder] = [new TextEncoder(), new TextDecoder()];
  const [encoder, decoder] = [new msgpack.Encoder(), new msgpack.Decoder()];
  const packr = new Packr({ structures: [] });
  const type = protobuf.parse(`syntax = "proto2"; ${proto}`).root.lookupType(
    "Record",
  );
  return [{
    name: "JSON",
    encode: (record) => textEncoder.encode(JSON.stringify(record)),
    decode: (bytes) => JSON.parse(textDecoder.decode(bytes)),
  }, {
    name: "variantvector",
    encode: (record) => unwrap(s.encode(schema, record as never)),
    decode: (bytes) => unwrap(s.decode(schema, bytes)),
  }, {
    name: "@msgpack/msgpack",
    encode: (record) => encoder.encode(record),
    decode: (bytes) => decoder.decode(bytes),
  }, {
    name: "msgpackr records (eval)",
    encode: (record) => packr.pack(record),
    decode: (bytes) => packr.unpack(bytes),
  }, {
    name: "protobufjs (eval)",
    encode: (record) => type.encode(record).finish(),
    decode: (bytes) => type.decode(bytes),
    toPlain: (message) => type.toObject(message, { arrays: true }),
  }];
}

// Every codec meets every set before any is timed, as in a real service.
const entries = recordSets.map((set) =>
  codecsFor(set).map((codec) => {
    const messages = set.records.map((record) =>
      Buffer.from(codec.encode(record))
    );
    const { decode, toPlain = (value) => value } = codec;
    deepStrictEqual(
      messages.map((bytes) => toPlain(decode(bytes) as never)),
      set.records,
    );
    const size = messages.reduce((sum, { length }) => sum + length, 0);
    return { ...codec, ...set, codec: codec.name, messages, size };
  })
);

const table = [["records", "codec", "decode", "encode", "size"]];
for (const codecs of entries) {
  const decoding = race(
    codecs.map((c) => contender(c.codec, c.messages, c.decode)),
  );
  const encoding = race(
    codecs.map((c) => contender(c.codec, c.records, c.encode)),
  );
  for (let i = 1; i < codecs.length; i++) {
    const { name, codec, size } = codecs[i]!;
    table.push([
      name,
      codec,
      ratio(decoding[0]! / decoding[i]!),
      ratio(encoding[0]! / encoding[i]!),
      `${Math.round(100 * size / codecs[0]!.size)}%`,
    ]);
  }
}
printTable(`${runtime}: relative to JSON`, table);
