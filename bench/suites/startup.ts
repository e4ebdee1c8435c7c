// What a fresh process pays for a codec: to import it, and to define a schema and
// decode its first and its thousandth message.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { encode as encodeMessagePack } from "@msgpack/msgpack";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { bundle, gzippedSize } from "../../tests/support/bundle.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { outputOf, tool } from "../../tests/support/tools.ts";
import { apiPayloads } from "../data/api_payloads.ts";
import { shuffled } from "../data/random.ts";
import { recordSets } from "../data/record_sets.ts";
import { median, printTable } from "../harness/measure.ts";
import { codecsFor } from "../peers/records.ts";

const PROCESSES = 21;

/** A module whose `prepare` gives a decoder, and the message for it. */
type Entrant = [source: string, message: Uint8Array];

function ours(
  definition: string,
  message: Uint8Array,
): Record<string, Entrant> {
  const module = (wrapper: string) =>
    `import * as s from "../src/schema/mod.ts"; import { compile } from "../src/compile/mod.ts";
     export const encode = s.encode;
     export function prepare() { const schema = ${wrapper}((() => { ${definition} })()); return (bytes) => s.decode(schema, bytes).value; }`;
  return {
    "variantvector": [module(""), message],
    "variantvector, compiled": [module("compile"), message],
  };
}

const msgpackr = (value: unknown): Entrant => [
  'import { unpack } from "msgpackr"; export { pack } from "msgpackr"; export const prepare = () => unpack;',
  encodeMessagePack(value),
];

const flights = recordSets[0]!;
const flight = flights.records[0]!;
const wide = apiPayloads.at(-1)!;

const RACES: [title: string, value: object, Record<string, Entrant>][] = [
  ["A record of 5 fields", flight, {
    ...ours(
      "return s.record({ date: s.string, delay: s.int('compact'), distance: s.uint, origin: s.string, destination: s.string });",
      unwrap(s.encode(flights.schema, flight as never)),
    ),
    msgpackr: msgpackr(flight),
    protobufjs: [
      `import protobuf from "protobufjs/light.js";
       export function prepare() {
         const types = { date: "string", delay: "sint32", distance: "uint32", origin: "string", destination: "string" };
         const fields = Object.fromEntries(Object.entries(types).map(([name, type], i) => [name, { type, id: i + 1 }]));
         const Flight = protobuf.Root.fromJSON({ nested: { Flight: { fields } } }).lookupType("Flight");
         return (bytes) => Flight.decode(bytes);
       }`,
      codecsFor(flights, 0).find(({ name }) => name === "protobufjs")!.encode(
        flight,
      ),
    ],
  }],
  [wide.name, wide.records[0]!, {
    ...ours(
      wide.source,
      unwrap(s.encode(wide.schema, wide.records[0] as never)),
    ),
    "msgpackr": msgpackr(wide.records[0]),
    "JSON with zod": [
      `import * as z from "zod";
       const s = { record: z.object, array: z.array, nullable: z.nullable, optional: z.optional, string: z.string(), uint: z.int().nonnegative(), bool: z.boolean() };
       export function prepare() {
         const schema = (() => { ${wide.source} })(), decoder = new TextDecoder();
         return (bytes) => schema.parse(JSON.parse(decoder.decode(bytes)));
       }`,
      new TextEncoder().encode(JSON.stringify(wide.records[0])),
    ],
  }],
];

const RUNTIMES = {
  Deno: [Deno.execPath(), "run", "-A", "--no-code-cache"],
  Node: [tool("node")],
  Bun: [tool("bun")],
};

const timer = (module: string, message: Uint8Array, value: object) => `
  await import("./empty.mjs"); // Starting the module loader is not the codec's cost.
  const bytes = new Uint8Array(JSON.parse("[${[
  ...message,
]}]")), times = [], start = performance.now();
  const { prepare } = await import("./${module}");
  times.push(performance.now() - start);
  const decode = prepare();
  let value = decode(bytes);
  times.push(performance.now() - start);
  for (let i = 1; i < 1000; i++) value = decode(bytes);
  times.push(performance.now() - start);
  if (JSON.stringify(value).length !== ${
  JSON.stringify(value).length
}) throw new Error("Wrong result");
  console.log(times.join());`;

await inScratchFolder((folder) => {
  writeFileSync(join(folder, "empty.mjs"), "export {};");
  for (const [title, value, entrants] of RACES) {
    const rows = Object.entries(entrants).map(
      ([name, [source, message]], i) => {
        const code = bundle(source, "bench");
        writeFileSync(join(folder, `codec${i}.mjs`), code);
        writeFileSync(
          join(folder, `main${i}.mjs`),
          timer(`codec${i}.mjs`, message, value),
        );
        return [name, `${gzippedSize(code).toLocaleString("en")} B`];
      },
    );
    for (const [command, ...args] of Object.values(RUNTIMES)) {
      const samples = rows.map((): number[][] => []);
      for (let round = 0; round < PROCESSES; round++) {
        for (const i of shuffled([...rows.keys()])) {
          samples[i]!.push(
            outputOf(command!, [...args, `main${i}.mjs`], folder).split(",")
              .map(Number),
          );
        }
      }
      rows.forEach((row, i) =>
        row.push(
          [0, 1, 2].map((step) =>
            median(samples[i]!.map((times) => times[step]!)).toFixed(1)
          ).join(" / "),
        )
      );
    }
    printTable(
      `${title}: milliseconds to the import / first message / thousandth`,
      [["codec", "gzipped", ...Object.keys(RUNTIMES)], ...rows],
    );
  }
});
