// Programs that use every name that a release generated still build, and mean the same.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import description from "../released/c861611/description.json" with {
  type: "json",
};
import goFields from "../released/c861611/generated/go_fields.json" with {
  type: "json",
};
import mapping from "../released/c861611/mapping.json" with { type: "json" };
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root } from "../support/tools.ts";
import { buildCpp, buildGo } from "./drivers.ts";

const pinned = (name: string) =>
  readFileSync(join(root, "tests/released/c861611/generated", name), "utf8");
const { hex } = mapping.everything;

describe("the generated names of c861611", () => {
  it("stay in Go", () =>
    inScratchFolder((folder) => {
      const program = buildGo(folder, description as never, pinned("names.go"));
      assertEquals(JSON.parse(outputOf(program, [hex])), goFields);
    }));

  it("stay in C++", () =>
    inScratchFolder((folder) => {
      const program = buildCpp(
        folder,
        [description as never],
        pinned("names.cpp"),
        [],
      );
      assertEquals(outputOf(program, [hex]), "");
    }));
});
