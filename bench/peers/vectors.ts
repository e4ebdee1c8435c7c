// Each peer at its best: Buffers as input, native add-ons on, instances reused.

import type { Writer } from "protobufjs";
import { Buffer } from "node:buffer";
import * as msgpack from "@msgpack/msgpack";
import * as cbor from "cbor-x";
import * as msgpackr from "msgpackr";
import { protobuf } from "./protobufjs.ts";
import type { Message, Row } from "../data/vector_rows.ts";

export interface Peer {
  name: string;
  holds?(row: Row): boolean;
  encode(message: Message): Uint8Array;
  /** Encodes into memory that the next call overwrites. */
  encodeReusing(message: Message): Uint8Array;
  decode(bytes: Uint8Array): unknown;
}

const REUSED_SIZE = 1 << 17;

// msgpackr and cbor-x also have a REUSE_BUFFER_MODE flag. On Deno it slows all
// their later calls about tenfold, so their buffers are rewound instead.
function msgpackrPeer(): Peer {
  const packr = new msgpackr.Packr({ useRecords: false });
  return {
    name: "msgpackr",
    encode: (message) => msgpackr.pack(message),
    encodeReusing(message) {
      packr.position = 0;
      return packr.pack(message);
    },
    decode: (bytes) => msgpackr.unpack(bytes),
  };
}

function cborPeer(): Peer {
  const encoder = new cbor.Encoder({ useRecords: false, tagUint8Array: false });
  const reused = Buffer.alloc(REUSED_SIZE);
  return {
    name: "cbor-x",
    encode: (message) => encoder.encode(message),
    encodeReusing(message) {
      encoder.useBuffer(reused);
      return encoder.encode(message);
    },
    decode: (bytes) => cbor.decode(bytes),
  };
}

function msgpackPeer(): Peer {
  const encoder = new msgpack.Encoder({ useBigInt64: true });
  const decoder = new msgpack.Decoder({ useBigInt64: true });
  return {
    name: "@msgpack/msgpack",
    encode: (message) => encoder.encode(message),
    encodeReusing: (message) => encoder.encodeSharedRef(message),
    decode: (bytes) => decoder.decode(bytes),
  };
}

/** A message is a tag and a value for each element, as in a variant vector. */
function protobufPeer(): Peer {
  const [NUMBER, ID, STRING, BYTES] = [
    1 << 3,
    2 << 3 | 1,
    3 << 3 | 2,
    4 << 3 | 2,
  ];
  const word = new DataView(new ArrayBuffer(8));
  const reused = protobuf.Writer.create();
  function write(writer: Writer, message: Message) {
    for (const value of message) {
      if (typeof value === "number") writer.uint32(NUMBER).uint32(value);
      else if (typeof value === "string") writer.uint32(STRING).string(value);
      else if (typeof value === "object") writer.uint32(BYTES).bytes(value);
      else {
        // Two halves are quicker than its Long objects.
        word.setBigUint64(0, value);
        writer.uint32(ID).fixed32(word.getUint32(4)).fixed32(word.getUint32(0));
      }
    }
    return writer;
  }
  return {
    name: "protobufjs",
    encode: (message) => write(protobuf.Writer.create(), message).finish(),
    encodeReusing: (message) => write(reused.reset(), message).finish(true),
    decode(bytes) {
      const reader = protobuf.Reader.create(bytes);
      const message: Message = [];
      while (reader.pos < reader.len) {
        const tag = reader.uint32();
        if (tag === NUMBER) message.push(reader.uint32());
        else if (tag === STRING) message.push(reader.string());
        else if (tag === BYTES) message.push(reader.bytes());
        else {
          word.setUint32(4, reader.fixed32());
          word.setUint32(0, reader.fixed32());
          message.push(word.getBigUint64(0));
        }
      }
      return message;
    },
  };
}

function jsonPeer(): Peer {
  const encoder = new TextEncoder();
  const decoder = new TextDecoder();
  const reused = new Uint8Array(REUSED_SIZE);
  return {
    name: "JSON",
    holds: (row) =>
      row.messages[0]!.every((value) => /number|string/.test(typeof value)),
    encode: (message) => encoder.encode(JSON.stringify(message)),
    encodeReusing: (message) =>
      reused.subarray(
        0,
        encoder.encodeInto(JSON.stringify(message), reused).written,
      ),
    decode: (bytes) => JSON.parse(decoder.decode(bytes)),
  };
}

export const peers: Peer[] = [
  msgpackrPeer(),
  cborPeer(),
  msgpackPeer(),
  protobufPeer(),
  jsonPeer(),
];

export const addOns = `native add-ons: msgpackr ${
  msgpackr.isNativeAccelerationEnabled ? "on" : "off"
}, cbor-x ${cbor.isNativeAccelerationEnabled ? "on" : "off"}`;
