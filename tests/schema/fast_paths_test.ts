// The shortcuts of the table engine, against the plain codec.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { seeded, text } from "../support/arbitraries.ts";
import { plainPack } from "../support/plain_codec.ts";

const NAMES = [..."abcdefgh"];
const objectOf = <T>(values: T[]) =>
  Object.fromEntries(values.map((value, i) => [NAMES[i]!, value]));
const Links = s.record({
  ...objectOf(NAMES.map(() => s.optional(s.string))),
  last: s.uint,
});
const URL_LIKE = "https://example.com/".repeat(2);

describe("neighbouring strings", () => {
  const ascii = fc.oneof(fc.nat(60), fc.constantFrom(127, 128, 300)).map((
    length,
  ) => "x".repeat(length));
  const fields = (field: fc.Arbitrary<string | undefined>) =>
    fc.array(field, { minLength: 8, maxLength: 8 });

  for (
    const [name, field] of Object.entries({
      "ASCII": ascii,
      "any text": fc.oneof(ascii, ascii, ascii, text, fc.constant(undefined)),
    })
  ) {
    it(`of ${name} have the bytes of single ones`, () =>
      fc.assert(
        fc.property(fields(field), (values) =>
          assertEquals(
            unwrap(s.encode(Links, { ...objectOf(values), last: 7 })),
            plainPack([...values.map((value) => value ?? 0), 7]),
          )),
        seeded(1000),
      ));
  }

  it("blame a lone surrogate on its own field", () => {
    for (const name of NAMES) {
      const result = s.encode(Links, {
        ...objectOf(NAMES.map(() => URL_LIKE)),
        [name]: `${URL_LIKE}\ud800`,
        last: -1,
      });
      assert(!result.ok);
      assertEquals([result.error.kind, result.error.path], ["invalid-string", [
        name,
      ]]);
    }
  });

  it("leave nothing behind for the next message when a getter throws", () => {
    const value = {
      a: URL_LIKE,
      get b(): string {
        throw new Error("boom");
      },
      last: 7,
    };
    for (let i = 0; i < 300; i++) {
      assertEquals(s.encode(Links, value).ok, false);
      assertEquals(
        unwrap(s.encode(s.record({ n: s.uint }), { n: 7 })),
        plainPack([7]),
      );
    }
  });
});

describe("a wide case of a coded", () => {
  for (const tag of ["type", "__proto__", "constructor"]) {
    it(`starts with the tag ${tag}`, () => {
      const Wide = s.coded(tag, {
        wide: [1, s.record(objectOf(NAMES.map(() => s.uint)))],
      });
      const value = unwrap(s.decode(Wide, plainPack([1, ...NAMES.keys()])));
      assertEquals(Object.entries(value), [
        [tag, "wide"],
        ...NAMES.map((name, i) => [name, i]),
      ]);
    });
  }
});

describe("the keys of a dict", () => {
  const Counts = s.dict(s.uint);

  it("are read as they are, whichever were read before", () =>
    fc.assert(
      fc.property(
        fc.uniqueArray(
          fc.oneof(
            fc.string({
              unit: fc.constantFrom(..."AaBb\xc3\xa9é"),
              maxLength: 3,
            }),
            text,
          ),
        ),
        (keys) =>
          assertEquals(
            unwrap(
              s.decode(Counts, plainPack(keys.flatMap((key, i) => [key, i]))),
            ),
            Object.fromEntries(keys.map((key, i) => [key, i])),
          ),
      ),
      seeded(1000),
    ));

  it("are refused if a known one repeats", () => {
    const result = s.decode(Counts, plainPack(["a", 1, "b", 2, "a", 3]));
    assertEquals(!result.ok && result.error.path, [2, "key"]);
  });

  it("are own properties, also once an inherited name is known", () => {
    for (let i = 0; i < 2; i++) {
      const counts = unwrap(
        s.decode(Counts, plainPack(["__proto__", 1, "toString", 2])),
      );
      assertEquals(Object.entries(counts), [["__proto__", 1], ["toString", 2]]);
    }
  });

  it("are refused if their bytes only match the characters of an earlier one", () => {
    unwrap(s.decode(Counts, plainPack(["é", 1])));
    const result = s.decode(Counts, Uint8Array.of(2, 1, 1, 0xe9, 0, 1));
    assertEquals(!result.ok && result.error.kind, "invalid-utf8");
  });
});
