// What each codec costs to ship, and how large its messages are.

import { gzipSync } from "node:zlib";
import { encode as encodeMessagePack } from "@msgpack/msgpack";
import {
  bundle,
  FOUR_FIELDS,
  gzippedSize,
  SERVICE_CLIENT,
} from "../../tests/support/bundle.ts";
import { printTable } from "../harness/measure.ts";
import { codecsFor } from "../peers/records.ts";
import { recordSets } from "../data/record_sets.ts";

const sizeOf = (code: string) => `${gzippedSize(code).toLocaleString("en")} B`;

printTable("Bundles with a cap", [
  ["bundle", "minified and gzipped"],
  [
    "`pack` and `unpack`",
    sizeOf(bundle('export { pack, unpack } from "./mod.ts";')),
  ],
  ["a four-field record, both ways", sizeOf(bundle(FOUR_FIELDS))],
  ["a service's client", sizeOf(bundle(SERVICE_CLIENT))],
]);

function meanSizes(
  records: object[],
  encode: (record: object) => Uint8Array,
): string {
  return [(bytes: Uint8Array) => bytes, gzipSync].map((compress) => {
    const total = records.reduce(
      (sum, record) => sum + compress(encode(record)).length,
      0,
    );
    return Math.round(total / records.length).toLocaleString("en");
  }).join(" / ");
}

printTable("Mean bytes in a message, raw / gzipped", [
  ["records", "variantvector", "JSON", "MessagePack", "protobuf"],
  ...recordSets.map((set, index) => {
    const encoderOf = (wanted: string) =>
      codecsFor(set, index).find(({ name }) => name === wanted)!.encode;
    const encoders = [
      encoderOf("variantvector"),
      encoderOf("JSON"),
      (record: object) => encodeMessagePack(record),
      encoderOf("protobufjs"),
    ];
    return [
      set.name,
      ...encoders.map((encode) => meanSizes(set.records, encode)),
    ];
  }),
]);
