import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { compareGenerated, generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";

const { record, optional, uint } = s;
const sort = s.enumOf(["price", "-price"]);
const Address = record({ city: s.string });

suite("generated names", () => {
  it("that go or change their meaning are breaking, and others not", () => {
    for (
      const [before, after, go, cpp] of [
        [
          { Query: record({ sort }) },
          { Query: record({ sort, sortPrice: optional(record({})) }) },
          true,
          false,
        ],
        [
          { A: record({ _id: optional(uint), id: uint }) },
          { A: record({ _id: s.retired(uint), id: uint }) },
          true,
          true,
        ],
        [
          { Order: record({ to: Address }) },
          {
            Order: record({ to: Address }),
            Customer: record({ home: Address }),
          },
          true,
          true,
        ],
        [{ A: record({ a: uint }) }, { A: record({ b: uint }) }, true, true],
        [
          { A: record({ sort, to: Address }) },
          {
            A: s.doc(record({ sort, to: Address, more: optional(uint) }), "A"),
            pay: { input: Address },
          },
          false,
          false,
        ],
      ] as const
    ) {
      const breaks = (language: "go" | "cpp") =>
        compareGenerated(language, describe(before), describe(after)).length >
          0;
      assertEquals(
        [breaks("go"), breaks("cpp")],
        [go, cpp],
        JSON.stringify(Object.keys(after)),
      );
    }
  });

  it("spell the symbols that tell constants apart", () => {
    const warnings: string[] = [];
    const code = generate(
      "go",
      describe({ Zone: s.enumOf(["Etc/GMT+1", "Etc/GMT-1"]) }),
      "a",
      { warn: (warning) => warnings.push(warning) },
    );
    assertEquals(code.match(/^\tZoneEtc\w+/gm), [
      "\tZoneEtcGmtPlus1",
      "\tZoneEtcGmtMinus1",
    ]);
    assertEquals(warnings, []);
  });

  it("carry docs and bounds as comments", () => {
    const Product = s.doc(
      record({
        cents: s.doc(s.constrain(uint, { max: 9 }), "Le prix,\nen centimes €"),
      }),
      "What is sold.",
    );
    for (const language of ["go", "cpp"] as const) {
      const code = generate(language, describe({ Product }), "a");
      for (
        const text of [
          "What is sold.",
          "Le prix, en centimes €. The value must be at most 9.",
        ]
      ) assertStringIncludes(code, text);
    }
  });
});
