// Generated Go beside google.golang.org/protobuf and tinylib/msgp, and its service beside encoding/json.

import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import { uint } from "../../src/schema/mod.ts";
import { service } from "../../src/service/mod.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { outputOf, root } from "../../tests/support/tools.ts";
import { printTable, ratio } from "../harness/measure.ts";
import {
  installFromDebian,
  printRace,
  PROTO,
  sets,
} from "../harness/native.ts";

installFromDebian(
  "golang-go",
  "protobuf-compiler",
  "protoc-gen-go",
  "golang-google-protobuf-dev",
  "msgp",
  "golang-github-tinylib-msgp-dev",
);

/** As tuples, which is its fastest form. */
const MSGP_TYPES = `package mp
//msgp:tuple Set0 Set1
type Set0 struct { Date string; Delay int64; Distance uint64; Origin string; Destination string }
type Set1 struct { Items []Set0 }`;

await inScratchFolder((gopath) => {
  const folder = join(gopath, "src/race");
  mkdirSync(join(folder, "mp"), { recursive: true });
  const save = (name: string, text: string) =>
    writeFileSync(join(folder, name), text);
  // Debian's Go libraries are a GOPATH.
  const run = (...command: string[]) =>
    outputOf("env", [
      "GO111MODULE=off",
      `GOPATH=${gopath}:/usr/share/gocode`,
      ...command,
    ], folder);
  const [Set0, Set1] = sets.map(({ schema }) => schema);
  const api = service({
    read: { method: "GET", input: uint, output: Set1! },
    write: { input: Set1!, output: uint },
  });
  save(
    "messages.go",
    generate("go", describe({ Set0: Set0!, Set1: Set1!, api }), "main", {
      service: true,
    }),
  );
  save("sets.proto", PROTO);
  save("mp/types.go", MSGP_TYPES);
  sets.forEach(({ records }, i) => save(`${i}.json`, JSON.stringify(records)));
  cpSync(join(root, "bench/peers/race.go"), join(folder, "main.go"));
  cpSync(join(root, "bench/peers/requests.go"), join(folder, "requests.go"));
  run("protoc", "--go_out=..", "sets.proto");
  run("msgp", "-file", "mp/types.go", "-tests=false", "-io=false");
  const version = run("go", "env", "GOVERSION").trim();
  const lines = run("go", "run", ".").trim().split("\n");
  const [read, write, jsonRead, jsonWrite] = lines.pop()!.split(" ").map(
    Number,
  );
  printRace(version, ["protobuf", "msgp"], lines.join("\n"));
  const row = (name: string, ours: number, theirs: number) => [
    name,
    `${(ours / 1000).toFixed(0)} µs`,
    ratio(theirs / ours),
  ];
  printTable(`${version}: a request with ${sets[1]!.name}`, [
    ["call", "client and server", "relative to encoding/json"],
    row("read", read!, jsonRead!),
    row("write", write!, jsonWrite!),
  ]);
});
