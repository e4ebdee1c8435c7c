// Generated C++ beside libprotobuf.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { join as joinBytes } from "../../src/core/bytes.ts";
import { unwrap } from "../../mod.ts";
import { generate } from "../../src/generate/generate.ts";
import { encode } from "../../src/schema/mod.ts";
import { inScratchFolder } from "../../tests/support/scratch.ts";
import { outputOf, root } from "../../tests/support/tools.ts";
import {
  description,
  installFromDebian,
  printRace,
  PROTO,
  sets,
} from "../harness/native.ts";

installFromDebian("g++", "protobuf-compiler", "libprotobuf-dev");

await inScratchFolder((folder) => {
  const run = (command: string, ...args: string[]) =>
    outputOf(command, args, folder);
  writeFileSync(
    join(folder, "messages.hpp"),
    generate("cpp", description, "messages"),
  );
  writeFileSync(join(folder, "sets.proto"), PROTO);
  sets.forEach(({ schema, records }, i) =>
    writeFileSync(
      join(folder, `${i}.bin`),
      joinBytes(
        records.map((record) => unwrap(encode(schema, record as never))),
      ),
    )
  );
  run("protoc", "--cpp_out=.", "sets.proto");
  run(
    "g++",
    "-std=c++17",
    "-O2",
    "-DNDEBUG",
    "-I.",
    join(root, "bench/peers/race.cpp"),
    "sets.pb.cc",
    "-lprotobuf",
    "-o",
    "race",
  );
  printRace(
    `g++ ${run("g++", "-dumpfullversion").trim()}, ${
      run("protoc", "--version").trim()
    }`,
    ["libprotobuf"],
    run("./race"),
  );
});
