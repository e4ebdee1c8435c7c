// Each codec at its best: instances reused, code generated, native add-ons on.

import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { Packr } from "msgpackr";
import { PbfReader, PbfWriter } from "pbf";
import type { Type } from "protobufjs";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import descriptors from "../generated/descriptors.json" with { type: "json" };
import * as pbf from "../generated/pbf.js";
import * as staticTypes from "../generated/static.js";
import { protobuf } from "./protobufjs.ts";
import type { Payload } from "../data/api_payloads.ts";
import { type RecordSet, recordSets } from "../data/record_sets.ts";
import { protoOf, zodTwin } from "./twins.ts";

export interface Codec {
  name: string;
  /** Makes of a record what `encode` takes, before the clock starts. */
  prepare?(record: object): object;
  encode(record: object): Uint8Array;
  /** Encodes into `target`, and returns the end. */
  encodeInto?(record: object, target: Uint8Array): number;
  decode(bytes: Uint8Array): unknown;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();
const reflected = protobuf.parse(protoOf(recordSets)).root;
const registry = es.createFileRegistry(
  es.fromBinary(FileDescriptorSetSchema, Uint8Array.from(descriptors)),
);

const json: Codec = {
  name: "JSON",
  encode: (record) => encoder.encode(JSON.stringify(record)),
  decode: (bytes) => JSON.parse(decoder.decode(bytes)),
};

function ours(name: string, schema: RecordSet["schema"]): Codec {
  return {
    name,
    encode: (record) => unwrap(s.encode(schema, record as never)),
    encodeInto: (record, target) =>
      unwrap(s.encodeInto(schema, record as never, target)),
    decode: (bytes) => unwrap(s.decode(schema, bytes)),
  };
}

function protobufjs(name: string, type: Type): Codec {
  return {
    name,
    encode: (record) => type.encode(record).finish(),
    decode: (bytes) => type.decode(bytes),
  };
}

/** JSON first, then ours, then the peers that take any shape. */
export function commonCodecsFor({ schema }: RecordSet): Codec[] {
  // Its default of 32 is too few for the ways in which fields can be absent.
  const packr = new Packr({ structures: [], maxSharedStructures: 1024 });
  const zod = zodTwin(nodeOf(schema, "schema"));
  return [
    json,
    ours("variantvector", schema),
    ours("variantvector, compiled", compile(schema)),
    {
      name: "msgpackr records",
      encode: (record) => packr.pack(record),
      decode: (bytes) => packr.unpack(bytes),
    },
    {
      name: "JSON with zod",
      encode: (record) => json.encode(zod.parse(record) as object),
      decode: (bytes) => zod.parse(json.decode(bytes)),
    },
  ];
}

export function payloadCodecsFor(payload: Payload): Codec[] {
  return [
    ...commonCodecsFor(payload),
    ours("variantvector, compiled, with bounds", compile(payload.bounded)),
  ];
}

/** With the protobuf peers, which have no null and so take only the table rows. */
export function codecsFor(set: RecordSet, index: number): Codec[] {
  const name = `Set${index}`;
  const [readPbf, writePbf] = [pbf[`read${name}`], pbf[`write${name}`]];
  const message = registry.getMessage(name)!;
  return [
    ...commonCodecsFor(set),
    protobufjs("protobufjs", reflected.lookupType(name)),
    protobufjs("protobufjs static", staticTypes[name]),
    {
      name: "pbf",
      encode(record) {
        const writer = new PbfWriter();
        writePbf(record, writer);
        return writer.finish();
      },
      decode: (bytes) => readPbf(new PbfReader(bytes)),
    },
    {
      name: "protobuf-es",
      prepare: (record) => es.create(message, record),
      encode: (record) => es.toBinary(message, record as es.Message),
      decode: (bytes) => es.fromBinary(message, bytes),
    },
  ];
}
