// The runtimes are checked as they stand, apart from any generated code.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { outputOf, root } from "../support/tools.ts";
import { CPP_FLAGS } from "./drivers.ts";

describe("the runtime", () => {
  it("of Go passes gofmt and go vet", () => {
    const folder = join(root, "src/generate/go/runtime");
    assertEquals(
      outputOf("gofmt", ["-s", "-d", "."], folder) +
        outputOf("go", ["vet", "."], folder),
      "",
    );
  });

  it("of C++ compiles, each header alone", () => {
    const folder = join(root, "src/generate/cpp/runtime");
    const headers = readdirSync(folder);
    assertLess(4, headers.length);
    for (const compiler of ["g++", "clang++"]) {
      for (const header of headers) {
        const args = [
          ...CPP_FLAGS,
          "-std=c++17",
          "-fsyntax-only",
          "-include",
          header,
          "-x",
          "c++",
          "/dev/null",
        ];
        assertEquals(outputOf(compiler, args, folder), "");
      }
    }
  });
});
