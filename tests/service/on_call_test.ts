import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as s from "../../src/schema/mod.ts";
import { client, serve, service } from "../../src/service/mod.ts";
import {
  get,
  gistOf,
  never,
  postJson,
  through,
} from "../support/in_process.ts";
import { boom } from "../support/results.ts";
import { settle } from "../support/streams.ts";

const Ending = s.enumOf(["ok", "fail", "throw", "wait"]);
const jobs = service({
  g: service({
    one: { method: "GET", input: Ending, output: s.uint },
    items: { method: "GET", input: Ending, stream: s.uint },
  }),
}, { guard: "user", errors: { no: { status: 403 } } });

function serverOf(onCall?: () => unknown) {
  const calls: string[] = [];
  const errors: unknown[] = [];
  const handle = serve(jobs, {
    cors: "*",
    context: ({ request, route, fail }) =>
      request.url.endsWith("&banned") ? fail("no") : `for ${route}`,
    guards: {
      user: ({ request, allow, fail }) =>
        request.url.endsWith("&stranger") ? fail("no") : allow(),
    },
    onCall: onCall ??
      (({ route, request, context, status, error, cause, milliseconds }) => {
        assert(milliseconds >= 0 && request.url.includes("/g/"));
        calls.push([route, context, status, error, cause].join("|"));
      }),
    onError: (error) => errors.push(error),
  }, {
    g: {
      async one(ending, call) {
        const { fail, signal } = { ...call };
        if (ending === "wait") {
          await new Promise((_, reject) =>
            signal.onabort = () => reject(signal.reason)
          );
        }
        return ending === "ok" ? 1 : ending === "fail" ? fail("no") : boom();
      },
      async *items(ending, { fail }) {
        yield 1;
        if (ending === "wait") await never();
        if (ending !== "ok") return ending === "fail" ? fail("no") : boom();
      },
    },
  });
  return { handle, calls, errors };
}

describe("onCall", () => {
  it("is told once how each call of a known route ended", async () => {
    // deno-fmt-ignore
    for (const [path, method, ...expected] of [
      ['g/one?json="ok"', "GET", "g.one|for g.one|200||"],
      ['g/one?json="fail"', "HEAD", "g.one|for g.one|403|no|"],
      ['g/one?json="throw"', "GET", "g.one|for g.one|500|internal-error|Error: boom"],
      ["g/one?json=1", "GET", "g.one|for g.one|400|type-mismatch|"],
      ["g/one?json=1&banned", "GET", "g.one||403|no|"],
      ["g/one", "PUT", "g.one||405|method-not-allowed|"],
      ["g/one", "POST", "g.one||415|unsupported-media-type|"],
      ['g/items?json="ok"', "GET", "g.items|for g.items|200||"],
      ['g/items?json="ok"', "HEAD", "g.items|for g.items|200||"],
      ['g/items?json="fail"', "GET", "g.items|for g.items|200|no|"],
      ['g/items?json="throw"', "GET", "g.items|for g.items|200|internal-error|Error: boom"],
      ['g/items?json="ok"&stranger', "GET", "g.items|for g.items|403|no|"],
      ["g/other", "GET"],
    ]) {
      const { handle, calls } = serverOf();
      await (await get(handle, path!, { method })).text();
      await settle();
      assertEquals(calls, expected);
    }
    const { handle, calls } = serverOf();
    await get(handle, "g/one", {
      method: "OPTIONS",
      headers: { "access-control-request-method": "POST" },
    });
    assertEquals(calls, []);
  });

  it("waits for a stream's end, and tells when the client left first", async () => {
    const { handle, calls, errors } = serverOf();
    for await (const _ of client(jobs, "/", through(handle)).g.items("wait")) {
      await settle();
      assertEquals(calls, []);
      break;
    }
    const leaving = new AbortController();
    const pending = postJson(handle, "g/one", '"wait"', {
      signal: leaving.signal,
    });
    await settle();
    leaving.abort("Gone");
    await pending;
    // No server reads or cancels the reply to a client that has gone.
    await get(handle, 'g/items?json="ok"', { signal: leaving.signal });
    assertEquals([calls, errors], [[
      "g.items|for g.items|200|client-left|",
      "g.one|for g.one|500|client-left|Gone",
      "g.items|for g.items|200|client-left|",
    ], []]);
  });

  it("can neither change nor delay the reply", async () => {
    for (
      const [onCall, reports] of [[boom, 2], [() => Promise.reject(1), 2], [
        never,
        0,
      ]] as const
    ) {
      const { handle, errors } = serverOf(onCall);
      const { g } = client(jobs, "/", through(handle));
      assertEquals([await g.one("ok"), await gistOf(g.items("ok"))], [{
        ok: true,
        value: 1,
      }, [1]]);
      await settle();
      assertEquals(errors.length, reports);
    }
  });
});

describe("onError", () => {
  it("gets one argument, and by default names the route", async () => {
    const seen: unknown[][] = [];
    const note = (...values: unknown[]) => void seen.push(values.map(String));
    const definition = service({ g: service({ a: {} }) });
    const original = console.error;
    console.error = note;
    try {
      for (const options of [{}, { onError: note }]) {
        await postJson(serve(definition, options, { g: { a: boom } }), "g/a");
      }
    } finally {
      console.error = original;
    }
    assertEquals(seen, [["The route g.a failed:", "Error: boom"], [
      "Error: boom",
    ]]);
  });
});
