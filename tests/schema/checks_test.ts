// What passes a refine.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as v from "valibot";
import { z } from "zod";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { decodeBody, handler, MEDIA_TYPE } from "../../src/edge/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { packed } from "../support/foreign.ts";
import { postJson } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";

describe("a predicate", () => {
  it("passes only with true, and any other verdict is named", () => {
    for (
      const verdict of [
        z.string().safeParse(1),
        "Too small",
        1,
        [],
        undefined,
        null,
      ]
    ) {
      // @ts-expect-error: it must give a boolean.
      const Checked = s.refine(s.uint, () => verdict, "Too small");
      for (
        const result of [
          s.encode(Checked, 1),
          s.fromVector(Checked, [1]),
          fromJson(Checked, 1),
        ]
      ) {
        assertStringIncludes(
          errorOf<{ message: string }>(result).message,
          "the check must give a boolean",
        );
      }
    }
  });
});

describe("a key of a json that a Standard Schema's output lacks", () => {
  const Zod = z.object({ name: z.string() });
  const user = { name: "a", hash: "secret" };
  const User = s.refine(s.json, Zod);

  it("is refused in writing, at any depth", () => {
    const cases = [
      [User, user, ["hash"]],
      [s.refine(s.json, v.object({ name: v.string() })), user, ["hash"]],
      [s.refine(s.json, z.array(z.object({ to: Zod }))), [{ to: user }], [
        0,
        "to",
        "hash",
      ]],
      [
        s.refine(
          s.record({ id: s.uint, all: s.array(s.optional(s.json)) }),
          z.object({ all: z.array(Zod) }),
        ),
        { id: 1, all: [user] },
        ["all", 0, "hash"],
      ],
      [
        s.refine(s.map(s.uint, s.json), z.map(z.number(), Zod)),
        new Map([[1, user]]),
        [0, "value", "hash"],
      ],
    ] as [s.Schema<unknown, unknown>, unknown, unknown][];
    for (const [schema, value, path] of cases) {
      for (
        const result of [
          s.encode(schema, value),
          s.encode(compile(schema), value),
          toJson(schema, value),
        ]
      ) {
        const error = errorOf(result);
        assertEquals([error.kind, error.path], ["invalid-value", path]);
      }
      assertEquals<unknown>(
        schema["~standard"].validate(value).issues?.[0]?.path,
        path,
      );
    }
  });

  it("is refused in a request", async () => {
    const handle = handler({ input: User }, () => {}, {
      json: true,
      keepUnknown: true,
    });
    const text = JSON.stringify(user);
    const init = {
      body: packed(text),
      headers: { "content-type": MEDIA_TYPE },
    };
    assertEquals((await postJson(handle, "", text)).status, 400);
    assertEquals((await postJson(handle, "", "", init)).status, 400);
    assertEquals(
      errorOf(await decodeBody(User, packed(text))).kind,
      "invalid-value",
    );
  });

  it("opens from storage, and is never replaced by that output", async () => {
    const stored = packed(JSON.stringify(user));
    assertEquals(unwrap(s.decode(User, stored)), user);
    assertEquals(unwrap(await decodeBody(User, new Response(stored))), user);
  });

  it("is let be by a schema that passes it on", () =>
    assertEquals(s.encode(s.refine(s.json, Zod.loose()), user).ok, true));
});
