// What each codec costs to ship and to start, and how large its messages are.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pack, unwrap } from "../mod.ts";
import { bundle, gzippedSize } from "../tests/support/bundle.ts";
import { inScratchFolder } from "../tests/support/scratch.ts";
import { outputOf, tool } from "../tests/support/tools.ts";
import { median, printTable } from "./measure.ts";
import { peers } from "./peers.ts";
import { times } from "./random.ts";
import { type Message, rows } from "./rows.ts";

/** What each bundle exports, and a call that takes "Hello" there and back. */
const CODECS = {
  "variantvector": [
    '{ pack, unpack } from "../mod.ts"',
    'm.unpack(m.pack([1, "Hello"]).value).value[1]',
  ],
  "@msgpack/msgpack": [
    '{ encode, decode } from "@msgpack/msgpack"',
    'm.decode(m.encode([1, "Hello"]))[1]',
  ],
  "protobufjs/minimal": [
    '{ Reader, Writer } from "protobufjs/minimal.js"',
    'm.Reader.create(m.Writer.create().string("Hello").finish()).string()',
  ],
  "cbor-x": [
    '{ encode, decode } from "cbor-x"',
    'm.decode(m.encode([1, "Hello"]))[1]',
  ],
  "msgpackr": [
    '{ pack, unpack } from "msgpackr"',
    'm.unpack(m.pack([1, "Hello"]))[1]',
  ],
};

const RUNTIMES = [[Deno.execPath(), "run", "-A", "--no-code-cache"], ["node"], [
  tool("bun"),
]];

const coldStart = (call: string) => `
  await import("./empty.mjs"); // Starting the module loader is not the codec's cost.
  const start = performance.now();
  const m = await import("./codec.mjs");
  if (${call} !== "Hello") throw new Error("Wrong result");
  console.log(String(performance.now() - start));`;

await inScratchFolder((folder) => {
  writeFileSync(join(folder, "empty.mjs"), "export {};");
  const table = Object.entries(CODECS).map(([name, [exports, call]]) => {
    const code = bundle(`export ${exports};`, "bench");
    writeFileSync(join(folder, "codec.mjs"), code);
    writeFileSync(join(folder, "main.mjs"), coldStart(call!));
    const starts = RUNTIMES.map(([command, ...args]) =>
      median(
        times(
          21,
          () => Number(outputOf(command!, [...args, "main.mjs"], folder)),
        ),
      )
    );
    return [
      name,
      `${gzippedSize(code).toLocaleString("en")} B`,
      ...starts.map((ms) => `${ms.toFixed(1)} ms`),
    ];
  });
  printTable("Bundle, and import plus first call", [
    ["codec", "minified and gzipped", "Deno", "Node", "Bun"],
    ...table,
  ]);
});

function meanSize(
  messages: Message[],
  encode: (message: Message) => Uint8Array,
) {
  const total = messages.reduce(
    (sum, message) => sum + encode(message).length,
    0,
  );
  return Math.round(total / messages.length).toLocaleString("en");
}

printTable("Mean bytes in a message", [
  ["row", "variantvector", ...peers.map(({ name }) => name)],
  ...rows.map((row) => [
    row.name,
    meanSize(row.messages, (message) => unwrap(pack(message))),
    ...peers.map(({ holds, encode }) =>
      holds?.(row) === false ? "n/a" : meanSize(row.messages, encode)
    ),
  ]),
]);
