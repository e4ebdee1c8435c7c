import { assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import {
  compare,
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { errorOf } from "../support/results.ts";

const Stage = s.enumOf(["other", "packed"], { open: true });
const Verb = s.enumOf({ get: "GET" }, { open: true });
const HUGE = 2n ** 64n - 1n;

suite("an open enum", () => {
  const Both = s.tuple([s.array(Stage), Verb]);
  const value: s.Infer<typeof Both> = [["packed", 7, HUGE], { code: "PUT" }];

  it("writes and reads an unknown code as itself", () => {
    for (const schema of [Both, compile(Both)]) {
      assertEquals(
        unwrap(s.decode(schema, unwrap(s.encode(schema, value)))),
        value,
      );
    }
    assertEquals(unwrap(s.toVector(s.array(Stage), value[0])), [1n, 7n, HUGE]);
  });

  it("has the same JSON, with a bigint as its digits", () => {
    const json = [["packed", 7, `${HUGE}`], { code: "PUT" }];
    assertEquals<unknown>(unwrap(toJson(Both, value)), json);
    assertEquals(unwrap(fromJson(Both, json)), value);
  });

  it("reads a known code in JSON as its name", () =>
    assertEquals(unwrap(fromJson(Both, [[1], { code: "GET" }])), [
      ["packed"],
      "get",
    ]));

  it("refuses to write a known code, or an unknown name", () => {
    for (
      const result of [
        s.encode(Stage, 1),
        s.encode(Stage, 1n),
        s.encode(Verb, { code: "GET" }),
        s.encode(Stage, "7" as never),
        fromJson(Stage, "7"),
      ]
    ) {
      assertEquals(errorOf<{ kind: string }>(result).kind, "invalid-value");
    }
  });

  it("compares keys by code", () => {
    assertEquals(unwrap(s.fromVector(s.set(Stage), [7, 8])), new Set([7, 8]));
    for (
      const result of [
        s.fromVector(s.set(Verb), ["PUT", "PUT"]),
        s.encode(s.set(Verb), new Set([{ code: "PUT" }, { code: "PUT" }])),
        s.encode(s.set(Stage), new Set([7, 7n])),
      ]
    ) assertEquals(errorOf<{ path: unknown }>(result).path, [1]);
  });
});

suite("an enum with unknown", () => {
  it("is refused, with the new spelling", () =>
    void assertThrows(
      // @ts-expect-error: it is open now.
      () => s.enumOf(["other"], { unknown: "other" }),
      TypeError,
      '{ open: true } in place of unknown. Leave the name "other" in its place',
    ));

  const stored = {
    version: 1,
    schemas: {
      Stage: { kind: "enum", names: ["other", "packed"], unknown: "other" },
    },
  };

  it("opens as an open one from a stored description", () =>
    assertEquals(
      unwrap(s.fromVector(unwrap(fromDescription(stored)).Stage!, [7])),
      7,
    ));

  it("may become open: safely for bytes, and readers first for JSON", () =>
    assertEquals(
      [false, true].map((json) =>
        compare(stored, describe({ Stage }), { json }).map(({ severity }) =>
          severity
        )
      ),
      [["safe"], ["readers-first"]],
    ));
});
