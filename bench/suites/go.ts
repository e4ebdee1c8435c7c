// Generated Go beside google.golang.org/protobuf and tinylib/msgp.

import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "../../src/generate/generate.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { outputOf, root } from "../../tests/support/tools.ts";
import {
  description,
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
  save("messages.go", generate("go", description, "main"));
  save("sets.proto", PROTO);
  save("mp/types.go", MSGP_TYPES);
  sets.forEach(({ records }, i) => save(`${i}.json`, JSON.stringify(records)));
  cpSync(join(root, "bench/peers/race.go"), join(folder, "main.go"));
  run("protoc", "--go_out=..", "sets.proto");
  run("msgp", "-file", "mp/types.go", "-tests=false", "-io=false");
  printRace(
    run("go", "env", "GOVERSION").trim(),
    ["protobuf", "msgp"],
    run("go", "run", "."),
  );
});
