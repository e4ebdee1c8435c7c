// An old schema and what a newer one wrote.

import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { decodeBody } from "../../src/edge/mod.ts";
import { toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { plainPack } from "../support/plain_codec.ts";
import { errorOf } from "../support/results.ts";

const KEEP = { keepUnknown: true };
const DROP = { keepUnknown: false };
const Item = s.record({ name: s.string });
const Cart = s.record({ items: s.array(Item) });
const NEWER = plainPack([
  plainPack([plainPack(["tea", 2n ** 60n, "é"])]),
  new Uint8Array(3),
]);

suite("keepUnknown", () => {
  it("writes back what it kept, at any depth and through a spread", async () => {
    for (
      const schema of [
        Cart,
        compile(Cart),
        s.doc(s.refine(Cart, Boolean), "A cart"),
      ]
    ) {
      const input = NEWER.slice();
      const cart = unwrap(s.decode(schema, input, KEEP));
      input.fill(0);
      const copy = { ...cart, items: cart.items.map((item) => ({ ...item })) };
      for (const writer of [Cart, compile(Cart)]) {
        assertEquals(unwrap(s.encode(writer, copy)), NEWER);
      }
      assertEquals(unwrap(toJson(schema, cart)), { items: [{ name: "tea" }] });
      assertEquals(
        unwrap(s.encode(schema, unwrap(await decodeBody(schema, NEWER, KEEP)))),
        NEWER,
      );
    }
  });

  it("keeps nothing if it is off, and nothing for another schema", () => {
    const symbolsOf = (bytes: Uint8Array, options?: s.DecodeOptions) =>
      Object.getOwnPropertySymbols(unwrap(s.decode(Item, bytes, options)))
        .length;
    assertEquals([
      symbolsOf(plainPack(["a", 1]), { keepUnknown: false }),
      symbolsOf(plainPack(["a"]), KEEP),
      symbolsOf(plainPack(["a", 1]), KEEP),
    ], [0, 0, 1]);
    assertEquals(
      unwrap(
        s.toVector(
          s.record({ name: s.string }),
          unwrap(s.fromVector(Item, ["a", 1], KEEP)),
        ),
      ),
      ["a"],
    );
    assertEquals(
      errorOf(s.fromVector(Item, ["a", 1], { ...KEEP, maxElements: 1 })).kind,
      "limit-exceeded",
    );
    assertEquals(
      errorOf(s.fromVector(Item, ["a"], { keepUnknown: 1 as never })).kind,
      "invalid-input",
    );
  });

  it("is left out of the bytes on request", () => {
    for (const schema of [Cart, compile(Cart)]) {
      assertEquals(
        s.encode(schema, unwrap(s.decode(schema, NEWER)), DROP),
        s.encode(schema, { items: [{ name: "tea" }] }),
      );
    }
  });

  it("is hidden from a check, in both directions", () => {
    const seen: unknown[] = [];
    const Checked = s.refine(
      s.map(s.uint, s.tuple([Cart])),
      (value) => seen.push(value) > 0,
    );
    const bytes = plainPack([1, plainPack([NEWER, "more"])]);
    for (const schema of [Checked, compile(Checked)]) {
      const value = unwrap(s.decode(schema, bytes));
      assertEquals(unwrap(s.encode(schema, value)), bytes);
      unwrap(s.encode(schema, value, DROP));
      unwrap(toJson(schema, value));
    }
    assertEquals(
      seen,
      Array(8).fill(new Map([[1, [{ items: [{ name: "tea" }] }]]])),
    );
  });

  it("writes what it read in a case only under that case", () => {
    const cases = { card: Cart, bank: Cart };
    const stored = plainPack([0, NEWER]);
    const bare = unwrap(s.encode(Cart, { items: [{ name: "tea" }] }));
    for (const prepare of [compile, (schema) => schema] as typeof compile[]) {
      const [Tagged, Union] = [
        prepare(s.tagged("type", cases)),
        prepare(s.union(cases)),
      ];
      const [card, held] = [
        unwrap(s.decode(Tagged, stored, KEEP)),
        unwrap(s.decode(Union, stored, KEEP)),
      ];
      assertEquals(
        [
          s.encode(Tagged, { ...card }),
          s.encode(Union, held),
          s.encode(Tagged, { ...card, type: "bank" }),
          s.encode(Union, { ...held, kind: "bank" }),
          s.encode(Cart, card),
        ].map((result) => unwrap(result)),
        [stored, stored, plainPack([1, bare]), plainPack([1, bare]), bare],
      );
      const After = prepare(s.tuple([Tagged, Cart]));
      const both = plainPack([stored, NEWER]);
      assertEquals(
        unwrap(s.encode(After, unwrap(s.decode(After, both, KEEP)))),
        both,
      );
    }
  });

  it("lets no kept element that is not UTF-8 spoil the known fields", () => {
    const bytes = Uint8Array.of(2, 1, 1, 0x61, 1, 1, 0xff);
    const item = unwrap(
      s.decode(Item, bytes, { ...KEEP, invalidUtf8: "replace" }),
    );
    assertEquals(unwrap(toJson(Cart, { items: [item, item] })), {
      items: [{ name: "a" }, { name: "a" }],
    });
    assertEquals(Item["~standard"].validate(item).issues, undefined);
    assertEquals(unwrap(s.fromVector(s.optional(Item, item), [])), {
      name: "a",
    });
  });
});

suite("an open union", () => {
  const cases = {
    other: s.record({
      count: s.optional(s.uint, 7),
      note: s.nullable(s.string),
    }),
    item: Item,
    gone: s.retired(Item),
  };
  const other = { count: 7, note: null };

  it("reads an unknown case as the named one, and still refuses a retired one", () => {
    const [Union, Tagged] = [
      s.union(cases, { unknown: "other" }),
      s.tagged("type", cases, { unknown: "other" }),
    ];
    for (const vector of [[3, "text"], [2n ** 63n, plainPack([1, 2])]]) {
      for (const schema of [Union, compile(Union)]) {
        assertEquals(unwrap(s.fromVector(schema, vector, DROP)), {
          kind: "other",
          value: other,
        });
      }
      assertEquals(unwrap(s.fromVector(Tagged, vector, DROP)), {
        type: "other",
        ...other,
      });
    }
    assertEquals(errorOf(s.fromVector(Union, [2, 0])).kind, "invalid-value");
    assert(!s.decode(Union, Uint8Array.of(2, 0, 9, 1, 5)).ok);
  });

  const Open = s.tagged("type", cases, { unknown: "other" });
  const stored = plainPack([9, "text"]);

  it("writes the case that it was, through a spread and a compiled copy", () => {
    for (
      const [reader, writer] of [[Open, compile(Open)], [compile(Open), Open]]
    ) {
      assertEquals(
        unwrap(s.encode(writer!, { ...unwrap(s.decode(reader!, stored)) })),
        stored,
      );
    }
  });

  it("writes the named case if nothing is to be kept", () => {
    assertEquals(
      s.encode(Open, unwrap(s.decode(Open, stored)), DROP),
      s.encode(Open, { type: "other", ...other }),
    );
  });

  it("refuses a kept case whose fields were set since", () => {
    const changed = { ...unwrap(s.decode(Open, stored)), count: 8 };
    assertStringIncludes(
      errorOf(s.encode(Open, changed)).message,
      "keeps a case of a newer schema",
    );
  });

  it("needs a case that needs nothing", () => {
    assertThrows(
      () => s.union(cases, { unknown: "item" }),
      TypeError,
      "needs no field",
    );
    assertThrows(
      () => s.union({ a: s.uint }, { unknown: "a" }),
      TypeError,
      "must be a record",
    );
    assertThrows(
      () => s.union(cases, { unknown: "none" as never }),
      TypeError,
      "one of the cases",
    );
  });
});
