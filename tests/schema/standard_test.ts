import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import * as v from "valibot";
import { z } from "zod";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { boom, errorOf } from "../support/results.ts";

const User = s.record({ emails: s.array(s.string) });
const BAD = { emails: ["a@example.com", "nobody"] };

/** The error of each direction for a list that holds BAD. */
function errorsOf(refined: s.Schema<s.Infer<typeof User>>) {
  const List = s.array(refined);
  const bytes = unwrap(s.encode(s.array(User), [BAD]));
  return [errorOf(s.encode(List, [BAD])), errorOf(s.decode(List, bytes))];
}

describe("refine", () => {
  it("gives the message and path of zod and valibot, in both directions", () => {
    for (
      const check of [
        z.object({ emails: z.array(z.email("no address")) }),
        v.object({
          emails: v.array(v.pipe(v.string(), v.email("no address"))),
        }),
      ]
    ) {
      for (const { kind, path, message } of errorsOf(s.refine(User, check))) {
        assertEquals([kind, path], ["invalid-value", [0, "emails", 1]]);
        assertStringIncludes(message, "no address");
      }
    }
  });

  it("uses only the verdict", () => {
    assertEquals(
      unwrap(s.fromVector(s.refine(s.string, z.string().trim()), [" a "])),
      " a ",
    );
  });

  it("says why a predicate, an async check or a throwing one refuses", () => {
    const cases: [s.Schema<s.Infer<typeof User>>, string][] = [
      [
        s.refine(User, ({ emails }) => emails.length < 2, "too many"),
        "too many",
      ],
      [s.refine(User, () => Promise.reject(new Error()) as never), "async"],
      [s.refine(User, z.any().refine(() => Promise.resolve(true))), "async"],
      [
        s.refine(
          User,
          v.pipeAsync(v.any(), v.checkAsync(() => Promise.resolve(true))),
        ),
        "async",
      ],
      [s.refine(User, boom), "boom"],
    ];
    for (const [schema, words] of cases) {
      for (const error of errorsOf(schema)) {
        assertEquals([error.kind, error.path], ["invalid-value", [0]]);
        assertStringIncludes(error.message, words);
        assertEquals(structuredClone(error), error);
      }
    }
  });
});

describe("a schema as a Standard Schema", () => {
  const Job = s.record({
    tags: s.array(s.string),
    retries: s.optional(s.uint, 3),
  });

  it("validates for Hono", async () => {
    const app = new Hono().post(
      "/",
      sValidator("json", Job),
      (c) => c.text(c.req.valid("json").retries.toFixed()),
    );
    const post = (job: object) =>
      app.request("/", {
        method: "POST",
        body: JSON.stringify(job),
        headers: { "content-type": "application/json" },
      });
    assertEquals(await (await post({ tags: [] })).text(), "3");
    const refused = await post({ tags: [1] });
    assertEquals([refused.status, (await refused.json()).error[0].path], [400, [
      "tags",
      0,
    ]]);
  });

  it("lists each failing field and item, and runs no check on a faulty value", () => {
    const Form = s.record({
      name: s.constrain(s.string, { minLength: 1 }),
      rows: s.refine(
        s.array(compile(s.record({ a: s.uint, b: s.uint }))),
        boom,
      ),
      index: s.map(s.date("compact"), s.bool),
      pay: s.union({ card: s.tuple([s.uint, s.uint]) }),
    });
    const form = {
      name: "",
      rows: [{ a: 1, b: 1 }, { a: -1 }],
      index: new Map<unknown, unknown>([["a", true], [new Date(0), 1]]),
      pay: { kind: "card", value: ["", ""] },
    };
    const { issues } = Form["~standard"].validate(form);
    assertEquals(issues!.map(({ path }) => path.join(".")), [
      "name",
      "rows.1.a",
      "rows.1.b",
      "index.0.key",
      "index.1.value",
      "pay.value.0",
      "pay.value.1",
    ]);
    assertEquals(issues![2]!.message, "Required");
  });

  it("serves as the check of another", () => {
    assert(!s.encode(s.refine(s.json, Job), { tags: 1 }).ok);
    assert(s.encode(s.refine(s.json, Job), { tags: [] }).ok);
  });
});
