// The habits of other frameworks must let nobody in, and no input may make a reply large.

import {
  assert,
  assertEquals,
  assertLess,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unwrap } from "../../mod.ts";
import { decodeBody, errorResponse, handler } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, jsonClient, serve, service } from "../../src/service/mod.ts";
import { gistOf, postJson, through } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";

const denial = () => new Response(null, { status: 401 });

describe("a route that returns a refusal", () => {
  const Loose = s.record({ note: s.optional(s.string) });
  const api = service({
    none: {},
    loose: { output: s.optional(s.lazy(() => Loose)) },
    dict: { output: s.dict(s.uint) },
    status: { output: s.record({ status: s.uint }) },
    ends: { stream: s.uint },
    yields: { stream: Loose },
  });

  function clientOf(returned: () => unknown, faults: unknown[] = []) {
    const route = returned as () => never;
    return client(
      api,
      "/",
      through(serve(api, { onError: (error) => faults.push(error) }, {
        none: route,
        loose: route,
        dict: route,
        status: route,
        async *ends() {
          yield 1;
          return route();
        },
        async *yields() {
          yield route();
        },
      })),
    );
  }

  it("fails, and tells onError", async () => {
    const faults: unknown[] = [];
    const responds = clientOf(denial, faults);
    const errs = clientOf(() => new Error("no"), faults);
    const refuses = clientOf(() => Promise.resolve(pack([-1])), faults);
    for (
      const result of [
        responds.none(),
        errs.none(),
        responds.loose(),
        responds.dict(),
        errs.loose(),
        refuses.none(),
        refuses.loose(),
      ]
    ) {
      assertStringIncludes(errorOf(await result).message, "500");
    }
    assertEquals(await gistOf(responds.ends()), [1, "http-status"]);
    assertEquals(await gistOf(errs.ends()), [1, "http-status"]);
    assertEquals(await gistOf(responds.yields()), ["http-status"]);
    assertEquals(await gistOf(refuses.ends()), [1, "http-status"]);
    assertEquals(faults.length, 11);
  });

  it("may still give a Response as a record that needs its fields", async () =>
    assertEquals(unwrap(await clientOf(denial).status()), { status: 401 }));

  it("makes a handler without output reject", async () => {
    for (const returned of [new Error("no"), pack([-1])]) {
      const handle = handler({}, () => returned as never, { json: true });
      await assertRejects(() => postJson(handle, ""), TypeError);
    }
  });
});

describe("a thrown value whose getters throw", () => {
  it("gives a 500 or an error frame, and leaves no timer", async () => {
    const api = service({ once: {}, many: { stream: s.uint } });
    for (const name of ["name", "cause"]) {
      const evil = Object.defineProperty({}, name, {
        get: () => unwrap(pack([-1])),
      });
      const faults: unknown[] = [];
      const handle = serve(api, {
        onError: (error) => faults.push(error === evil),
      }, {
        once: () => Promise.reject(evil),
        async *many() {
          yield 1;
          throw evil;
        },
      });
      for (const signal of [undefined, AbortSignal.abort()]) {
        assertEquals(
          (await postJson(handle, "once", "", { signal })).status,
          500,
        );
      }
      assertEquals(await gistOf(client(api, "/", through(handle)).many()), [
        1,
        "http-status",
      ]);
      assertEquals(faults, [true, true, true]);
    }
  });
});

describe("a declared error", () => {
  it("is not held to its route's limits", async () => {
    const errors = { busy: { status: 409, data: s.array(s.string) } };
    const limits = { maxBytes: 16, maxElements: 1, errors };
    const api = service({ once: limits, many: { ...limits, stream: s.uint } });
    const data = ["a".repeat(40), "b", "c"];
    const handle = serve(api, {}, {
      once: (_, { fail }) => fail("busy", data),
      async *many(_, { fail }) {
        yield* [];
        return fail("busy", data);
      },
    });
    for (const clientOf of [client, jsonClient]) {
      const calls = clientOf(api, "/", through(handle));
      for (
        const result of [
          await calls.once(),
          (await calls.many()[Symbol.asyncIterator]().next()).value,
        ]
      ) {
        const error = errorOf<{ kind: string; data?: unknown }>(result);
        assertEquals([error.kind, error.data], ["busy", data]);
      }
    }
  });
});

describe("a problem", () => {
  type Tree = { [key: string]: Tree };
  const Tree: s.Schema<Tree> = s.dict(s.lazy(() => Tree));
  const key = "世" + "\x01".repeat(11_000);

  it("cuts a long key, which the error in process keeps", async () => {
    const error = errorOf(
      await decodeBody(s.dict(s.uint), unwrap(pack([key, ""]))),
    );
    assertEquals("path" in error && error.path, [key]);
    assertEquals((await errorResponse(error).json()).path, [
      `${key.slice(0, 100)}…`,
    ]);
  });

  it("stays small at any depth and for any message, and keeps its cause", async () => {
    const deep = Array(63).fill(key).reduce(
      (inner, key) => ({ [key]: inner }),
      7,
    );
    const Quoted = s.refine(s.string, {
      "~standard": {
        validate: (text) => ({ issues: [{ message: `${text} is taken` }] }),
      },
    });
    const handle = serve(
      service({ tree: { input: Tree }, name: { input: Quoted } }),
      {},
      { tree() {}, name() {} },
    );
    for (
      const [route, json, end] of [["tree", deep, "got 7"], [
        "name",
        "🍵".repeat(50_000),
        "is taken",
      ]]
    ) {
      const text = await (await postJson(handle, route, JSON.stringify(json)))
        .text();
      assertLess(text.length, 20_000);
      const { detail } = JSON.parse(text);
      assert(detail.endsWith(end) && detail.isWellFormed(), detail);
    }
  });
});
