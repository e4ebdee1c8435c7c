// What is on the wire is what the command line shows, and its errors say where to look.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parserOf } from "../../src/cli/forms/printed_bytes.ts";
import { JsonValues } from "../../src/cli/forms/json_values.ts";
import { fromDescription } from "../../src/reflect/mod.ts";
import { cli } from "../support/cli.ts";
import { errorOf } from "../support/results.ts";
import { inScratchFolder } from "../support/scratch.ts";

const SCHEMA = new URL("../../dist/src/schema/mod.js", import.meta.url);

const MODULE = `import * as s from "${SCHEMA}";
  const Nanoseconds = s.transform(s.refine(s.u64, (n) => n > 0n), {
    decode: (n) => new Date(Number(n / 1000000n)),
    encode: (date) => BigInt(date.getTime()) * 1000000n,
  });
  export const Event = s.record({
    at: Nanoseconds,
    tries: s.optional(s.uint, 3),
    note: s.nullable(s.string),
    how: s.optional(s.union({ other: s.record({ n: s.optional(s.uint, 1) }) }, { unknown: "other" })),
  });`;

describe("hooks", () => {
  it("only give their verdict on what is printed and packed", () =>
    inScratchFolder(async (folder) => {
      const module = join(folder, "event.mjs");
      writeFileSync(module, MODULE);
      const vectors =
        '[1700000000123456789]\n[1,2,0,{"hex":"0200050000"},"more"]\n[0]';
      const printed = await cli(
        ["unpack", "--ignore-unknown", "--schema", module],
        (await cli("pack", vectors)).bytes,
      );
      assertEquals(printed.stdout.split("\n"), [
        '{"at":"1700000000123456789","tries":3,"note":null}',
        '{"at":"1","tries":2,"note":null,"how":{"kind":"other","value":{"n":1}}}',
        "",
      ]);
      assertStringIncludes(printed.stderr, "invalid-value");

      const packed = await cli(
        ["pack", "--schema", module],
        '{"at":"1700000000123456789"} {"at":"0"}',
      );
      assertEquals(
        (await cli("unpack", packed.bytes)).stdout,
        '[{"uint":"1700000000123456789"},3,{"hex":""},0]\n',
      );
      assertStringIncludes(packed.stderr, "invalid-value");
    }));
});

describe("base64", () => {
  it("is named when it comes as another form", async () => {
    for (const form of ["hex", "decimal", "binary"]) {
      for (const text of ["AQAH\n", '"AQAH"']) {
        assertStringIncludes(
          (await cli(`unpack --from ${form}`, text)).stderr,
          "try --from base64",
        );
      }
    }
  });

  it("is read in quotes, with JSON's escapes, in pieces of any size", () => {
    const read = (pieces: Iterable<string>) => {
      const parser = parserOf("base64");
      try {
        for (const piece of pieces) parser.write(piece);
        parser.end();
      } catch (error) {
        return (error as Error).message;
      }
      return parser.found.flatMap((part) => [...part]).join();
    };
    for (
      const [text, expected] of [
        [' "AQAH",\r\n', "1,0,7"],
        ["'AA'\n'AQAH'", "0,1,0,7"],
        [String.raw`"\/\u002bA\n\u003D"`, "255,224"],
        ['"AQAH', "Cannot read base64, line 1: the closing quote is missing"],
        [
          '"AQAH"\nAQAH',
          'Cannot read base64, line 2: "A" stands outside the quotes',
        ],
      ] as const
    ) assertEquals([read([text]), read(text)], [expected, expected]);
  });
});

describe("malformed JSON", () => {
  it("is refused with the line of its fault", async () => {
    for (
      const [text, expected] of [
        ['{\n"a": 1,\n"b": 2,\n}', 'line 3: a comma stands before "}"'],
        ['{"a": [\n1,\n2,\n\n]}', 'line 3: a comma stands before "]"'],
        ['{\n"a": 1\n"b": 2}', 'line 3: expected a comma or "}", got "b"'],
        ['{\n"a"\n1}', 'line 3: expected ":", got 1'],
        ["[\n[1\n}]", 'line 3: expected a comma or "]", got }'],
        ['{\n"a":\n}', "line 3: expected a value, got }"],
      ] as const
    ) {
      let message = "";
      try {
        new JsonValues("read").write(text);
      } catch (error) {
        ({ message } = error as Error);
      }
      assertEquals(message, `Cannot read, ${expected}`);
    }
    assertStringIncludes((await cli("pack", "[\n1,\n2,\n]")).stderr, "line 3");
    assertStringIncludes(
      (await cli("describe -", '{\n"version": 1,\n"schemas": {},\n}')).stderr,
      "line 3",
    );
  });
});

describe("a misspelled kind", () => {
  it("gets a list of the plain kinds", async () => {
    const { default: description } = await import(
      "../reflect/description_1.json",
      { with: { type: "json" } }
    );
    for (const Name of ["STRING", { kind: "string" }, { kind: "text" }]) {
      const { message } = errorOf(
        fromDescription({ ...description, schemas: { Name } }),
      );
      assertStringIncludes(
        message,
        "uint, u64, int, i64, bool, float, date, string",
      );
    }
  });
});
