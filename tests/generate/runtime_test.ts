import { assert } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import {
  LANGUAGES,
  moduleTextOf,
  moduleUrlOf,
} from "../../scripts/embed_runtimes.ts";

describe("the runtimes of Go and C++", () => {
  it("are published as they stand", () => {
    for (const language of LANGUAGES) {
      assert(
        readFileSync(moduleUrlOf(language), "utf8") === moduleTextOf(language),
        "Run: deno task embed",
      );
    }
  });
});
