// What each codec costs to ship and to start, and how large its messages are.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { encode as encodeMessagePack } from "@msgpack/msgpack";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { bundle, FOUR_FIELDS, gzippedSize } from "../../tests/support/bundle.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { outputOf, tool } from "../../tests/support/tools.ts";
import { median, printTable } from "../harness/measure.ts";
import { times } from "../data/random.ts";
import { codecsFor } from "../peers/records.ts";
import { recordSets } from "../data/record_sets.ts";

const { schema, records: [flight] } = recordSets[0]!;
const bytesOf = (bytes: Uint8Array) => `Uint8Array.of(${[...bytes]})`;
const protobufjs = codecsFor(recordSets[0]!, 0).find(({ name }) =>
  name === "protobufjs"
)!;

const ours = (wrapper: string) => `
  import * as s from "../src/schema/mod.ts";
  import { compile } from "../src/compile/mod.ts";
  const Flight = ${wrapper}(s.record({ date: s.string, delay: s.int, distance: s.uint, origin: s.string, destination: s.string }));
  export const encode = (flight) => s.encode(Flight, flight);
  export const flight = s.decode(Flight, ${
  bytesOf(unwrap(s.encode(schema, flight as never)))
}).value;`;

/** Modules that can encode, and that decode one small record as they load. */
const MODULES = {
  "variantvector": ours(""),
  "variantvector, compiled": ours("compile"),
  "msgpackr":
    `import { unpack } from "msgpackr"; export { pack } from "msgpackr";
    export const flight = unpack(${bytesOf(encodeMessagePack(flight))});`,
  "protobufjs": `import protobuf from "protobufjs/light.js";
    const types = { date: "string", delay: "sint32", distance: "uint32", origin: "string", destination: "string" };
    const fields = Object.fromEntries(Object.entries(types).map(([name, type], i) => [name, { type, id: i + 1 }]));
    export const Flight = protobuf.Root.fromJSON({ nested: { Flight: { fields } } }).lookupType("Flight");
    export const flight = Flight.decode(${
    bytesOf(protobufjs.encode(flight!))
  });`,
};

const RUNTIMES = [[Deno.execPath(), "run", "-A", "--no-code-cache"], [
  tool("node"),
], [tool("bun")]];

const COLD_START = `
  await import("./empty.mjs"); // Starting the module loader is not the codec's cost.
  const start = performance.now();
  const { flight } = await import("./codec.mjs");
  const elapsed = performance.now() - start;
  if (flight.origin !== "${
  Reflect.get(flight!, "origin")
}") throw new Error("Wrong result");
  console.log(String(elapsed));`;

const sizeOf = (code: string) => `${gzippedSize(code).toLocaleString("en")} B`;

await inScratchFolder((folder) => {
  writeFileSync(join(folder, "empty.mjs"), "export {};");
  writeFileSync(join(folder, "main.mjs"), COLD_START);
  const table = Object.entries(MODULES).map(([name, source]) => {
    const code = bundle(source, "bench");
    writeFileSync(join(folder, "codec.mjs"), code);
    const starts = RUNTIMES.map(([command, ...args]) =>
      median(
        times(
          21,
          () => Number(outputOf(command!, [...args, "main.mjs"], folder)),
        ),
      )
    );
    return [name, sizeOf(code), ...starts.map((ms) => `${ms.toFixed(1)} ms`)];
  });
  printTable("Bundle, and import plus first decode", [
    ["codec", "minified and gzipped", "Deno", "Node", "Bun"],
    ...table,
  ]);
});

printTable("Bundles with a cap", [
  ["bundle", "minified and gzipped"],
  [
    "`pack` and `unpack`",
    sizeOf(bundle('export { pack, unpack } from "./mod.ts";')),
  ],
  ["a four-field record, both ways", sizeOf(bundle(FOUR_FIELDS))],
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
