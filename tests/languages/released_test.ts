// Programs that use every name that a release generated still build, and mean the same.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as reflect from "../../src/reflect/mod.ts";
import format2 from "../released/93b3d39/description.json" with {
  type: "json",
};
import graphs from "../released/93b3d39/graphs.json" with { type: "json" };
import messages from "../released/93b3d39/mapping.json" with { type: "json" };
import protocol from "../released/93b3d39/protocol.json" with { type: "json" };
import { Folders, subjects, Terms } from "../released/93b3d39/schemas.ts";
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

const pinned = (name: string, release = "c861611") =>
  readFileSync(
    join(root, "tests/released", release, "generated", name),
    "utf8",
  );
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

describe("the generated code of 93b3d39", () => {
  const inputs = [
    messages.note.hex,
    messages.cycles.hex,
    protocol["binary stream"].reply.body,
  ];
  for (
    const [source, description] of Object.entries({
      "its descriptions": {
        ...format2,
        schemas: { ...format2.schemas, ...graphs.schemas },
      },
      "the same schemas": reflect.describe({ ...subjects, Folders, Terms }),
    })
  ) {
    it(`serves its Go program, from ${source}`, () =>
      inScratchFolder((folder) => {
        const main = pinned("program.go", "93b3d39");
        const program = buildGo(folder, description as never, main, true);
        assertEquals(outputOf(program, inputs).split("\n"), [
          "3 A 0 1 2",
          '12 {"id":"7","text":"tea","stars":4,"grade":"A+"} true',
          "true",
          "/ home",
          "item 0",
          "item 1",
          "frame 1",
          "",
        ]);
      }));

    it(`serves its C++ program, from ${source}`, () =>
      inScratchFolder((folder) => {
        const main = pinned("program.cpp", "93b3d39");
        const program = buildCpp(folder, [description as never], main, []);
        assertEquals(
          outputOf(program, inputs),
          "3 A 1\n12 tea 11\ninvalid-value\n/ home\n",
        );
      }));
  }
});
