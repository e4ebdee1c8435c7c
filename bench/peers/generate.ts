// Writes what the protobuf peers generate ahead of time into bench/generated/.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import protobuf from "protobufjs";
import descriptor from "protobufjs/ext/descriptor.js";
import { outputOf, root, tool } from "../../tests/support/tools.ts";
import { recordSets } from "../data/record_sets.ts";
import { protoOf } from "./twins.ts";

const folder = join(root, "bench/generated");
const save = (name: string, text: string) =>
  writeFileSync(join(folder, name), text);
const run = (name: string, ...args: string[]) =>
  outputOf(
    tool("node"),
    [join(root, "bench/node_modules/.bin", name), ...args],
    folder,
  );

const proto = protoOf(recordSets);

mkdirSync(folder, { recursive: true });
save("sets.proto", proto);
save("pbf.js", run("pbf", "sets.proto"));
run(
  "pbjs",
  "--target=static-module",
  "--wrap=esm",
  "--no-comments",
  "--out=static.js",
  "sets.proto",
);
const files = protobuf.parse(proto).root.resolveAll().toDescriptor("proto2");
save(
  "descriptors.json",
  JSON.stringify([...descriptor.FileDescriptorSet.encode(files).finish()]),
);
