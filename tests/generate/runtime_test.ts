import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import {
  LANGUAGES,
  moduleTextOf,
  moduleUrlOf,
} from "../../scripts/embed_runtimes.ts";
import { partsIn, settleJson } from "../../src/generate/marks.ts";

describe("the runtimes of Go and C++", () => {
  it("are published as they stand", () => {
    for (const language of LANGUAGES) {
      assert(
        readFileSync(moduleUrlOf(language), "utf8") === moduleTextOf(language),
        "Run: deno task embed",
      );
    }
  });

  it("are cut at their marks, and not at blank lines", () => {
    const file =
      "package p\n\n//vv:part a\n\nfunc a() {\n\n}\n\n//vv:skip\n\nleft\n//vv:part b\n\nb\n";
    assertEquals([...partsIn(file)], [["a", "func a() {\n\n}"], ["b", "b"]]);
    assertThrows(() => partsIn(file, file), Error, "two parts called a");
  });

  it("have a form with JSON and one without", () => {
    const text =
      "\t//vv:if json\n\tjson\n\t//vv:end\n\t//vv:without-json $1\n\tboth\n";
    assertEquals([settleJson(text, true), settleJson(text, false)], [
      "\tjson\n\tboth\n",
      "\t$1\n",
    ]);
  });
});
