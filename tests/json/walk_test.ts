// The walks over a table take shortcuts, and none may show.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { boom, outcome } from "../support/results.ts";

type Any = s.Schema<unknown, unknown>;

const bothOf = (schema: s.Schema<unknown, never>) =>
  [schema, compile(schema)] as Any[];

describe("a value", () => {
  it("is read once if it is good, and at most twice if not, with an extra key at each of 16 levels", () => {
    let Nest: s.Schema<unknown, never> = s.record({ leaf: s.uint });
    for (let i = 0; i < 16; i++) Nest = s.record({ inner: Nest, last: s.bool });
    for (const schema of bothOf(Nest)) {
      for (const convert of [s.encode, toJson, fromJson]) {
        for (const leaf of [7, "wrong"]) {
          let reads = 0;
          let value: object = {
            get leaf() {
              return reads++, leaf;
            },
          };
          for (let i = 0; i < 16; i++) {
            value = { inner: value, extra: 1, last: true };
          }
          assertEquals(convert(schema, value).ok, leaf === 7);
          assertLess(reads, leaf === 7 ? 2 : 3);
        }
      }
    }
  });

  it("sends only what was checked", () => {
    for (
      const schema of bothOf(
        s.record({ name: s.string, tags: s.array(s.string) }),
      )
    ) {
      const tags = Object.defineProperty(["a"], "toJSON", {
        value: () => "secret",
      });
      const user = Object.defineProperty(
        { name: "root", tags, hash: "secret" },
        "toJSON",
        { value: () => "secret" },
      );
      assertEquals(
        JSON.stringify(unwrap(toJson(schema, user))),
        '{"name":"root","tags":["a"]}',
      );
    }
  });

  it("names the field whose getter throws, after any earlier fault", () => {
    for (const schema of bothOf(s.record({ a: s.uint, b: s.uint }))) {
      for (const a of [1, "wrong"]) {
        const value = Object.defineProperty({ a }, "b", {
          get: boom,
          enumerable: true,
        });
        assertEquals(
          outcome(toJson(schema, value)),
          outcome(s.encode(schema, value)),
        );
      }
    }
  });
});

describe("JSON", () => {
  const wide = Object.fromEntries(
    [..."abcdefghij"].map((name) => [name, s.uint]),
  );
  const Wide = s.record({
    ...wide,
    list: s.array(s.date("compact")),
    admin: s.optional(s.bool),
  });
  const json = Object.freeze({
    ...Object.fromEntries(
      Object.keys(wide).reverse().map((name, i) => [name, i]),
    ),
    list: Object.freeze(["2020-01-02T00:00:00.000Z"]),
  });

  it("is left alone, and gives keys in the schema's order", () => {
    for (const schema of bothOf(Wide)) {
      const value = unwrap(fromJson(schema, json)) as { list: Date[] };
      assertEquals(Object.keys(value), [...Object.keys(wide), "list"]);
      assertEquals(value.list, [new Date("2020-01-02")]);
    }
  });

  it("takes nothing from a polluted prototype", () => {
    const schemas = bothOf(Wide);
    Object.assign(Object.prototype, { admin: true });
    const values = schemas.map((schema) => fromJson(schema, json));
    delete (Object.prototype as { admin?: true }).admin;
    for (const value of values) {
      assertEquals(Object.hasOwn(unwrap(value) as object, "admin"), false);
    }
  });
});
