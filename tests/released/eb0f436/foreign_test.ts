// That release would misread the kinds for foreign vectors, so it must refuse them.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { service } from "@nir3x/variantvector/service";
import { Body, faultOf, Message, packed } from "../../support/foreign.ts";
import * as released from "./package.min.js";
import type { Any } from "./samples.ts";

const old = released.schema;
const { compile } = released.compile;

const SAMPLES: [Any, unknown][] = [
  [s.enumOf({ a: 5, b: 0 }), "a"],
  [s.storedAs(s.float, "bits"), 21.5],
  [s.variant, 1n],
  [s.byteString, Uint8Array.of(255)],
  [Body, { type: "login", user: "u", token: new Uint8Array(0) }],
  [s.record({ a: s.rest(s.array(s.uint)) }), { a: [1, 2] }],
  [s.record({ a: s.counted(s.array(s.uint)) }), { a: [1, 2] }],
  [Message, {
    version: 1,
    body: { type: "event", level: "info", args: [], crc: 0 },
  }],
];

describe("eb0f436, given a kind for foreign vectors", () => {
  it("refuses it, and whatever holds it", () => {
    for (const [schema, value] of SAMPLES) {
      for (
        const holder of [
          schema,
          s.array(schema),
          s.doc(s.record({ schema }), "x"),
          s.union({ schema }),
        ] as Any[]
      ) {
        for (
          const use of [
            old.optional,
            compile,
            old.array,
          ] as ((schema: Any) => unknown)[]
        ) assertThrows(() => use(holder), TypeError);
      }
      assertEquals(faultOf(old.encode(schema, value))[0], "invalid-input");
      assertThrows(
        () =>
          released.service.client(service({ get: { output: schema } }), "/"),
        TypeError,
      );
    }
  });

  it("handles it rightly or refuses it behind a lazy schema", () => {
    for (const [schema, value] of SAMPLES) {
      const expected = unwrap(s.encode(s.record({ a: schema }), { a: value }));
      for (const lazy of [s.lazy, old.lazy]) {
        const plain = old.record({ a: lazy(() => schema) });
        for (
          const holder of [
            plain,
            compile(plain),
            old.record({ a: old.optional(lazy(() => schema)) }),
          ] as Any[]
        ) {
          const outcomes = [
            [old.encode(holder, { a: value }), expected],
            [old.decode(holder, expected), { a: value }],
            [released.reflect.toJson(holder, { a: value }), undefined],
          ] as const;
          for (const [result, right] of outcomes) {
            if (result.ok) assertEquals<unknown>(result.value, right);
            // Its optional takes an integer variant for its own mark, and refuses to write that.
            else {assertEquals(
                result.error.kind,
                result.error.message.includes("say absent")
                  ? "invalid-value"
                  : "invalid-input",
              );}
          }
          assertThrows(() => released.reflect.describe({ holder }), TypeError);
        }
      }
    }
  });
});

describe("the schemas of eb0f436", () => {
  const Pair = old.record({ key: old.string, count: old.optional(old.uint) });

  it("work inside today's layouts, compiled too", () => {
    for (const prepare of [(schema: Any) => schema, compile<Any>]) {
      const Op = s.coded("op", {
        one: [1, prepare(old.refine(Pair, Boolean))],
        all: [
          2,
          s.record({
            pairs: s.rest(prepare(old.array(prepare(Pair))), { flat: true }),
          }),
        ],
      }) as Any;
      for (
        const [value, bytes] of [
          [{ op: "one", key: "k" }, packed(1, "k")],
          [{ op: "all", pairs: [{ key: "k", count: 1 }] }, packed(2, "k", 1)],
        ] as const
      ) {
        assertEquals(
          [unwrap(s.encode(Op, value)), unwrap(s.decode(Op, bytes))],
          [bytes, value],
        );
      }
    }
  });

  it("obey exact, compiled too", () => {
    for (const schema of [Pair, compile(Pair)]) {
      assert(s.decode(schema, packed("k", 1, 2)).ok);
      assertEquals(
        faultOf(s.decode(schema, packed("k", 1, 2), { exact: true })),
        ["invalid-value", [], 2],
      );
    }
  });
});
