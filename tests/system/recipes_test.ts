import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { setTimeout as sleep } from "node:timers/promises";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, serve, service } from "../../src/service/mod.ts";
import { resumed } from "../../examples/recipes/resume.ts";
import { retried } from "../../examples/recipes/retry.ts";
import { gistOf } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";
import { runProbe } from "./probe.ts";
import { launchers, withServer } from "./servers.ts";

const flaky = service({
  get: { method: "GET", input: s.array(s.string), output: s.uint },
  count: { input: s.uint, stream: s.uint },
}, { errors: { busy: { status: 429 }, gone: { status: 410 } } });

/** `get` meets the mishaps in its input, one a call. `count` goes silent after two items. */
async function withFlaky(
  use: (
    api: ReturnType<typeof client<typeof flaky>>,
    calls: () => number,
  ) => Promise<void>,
) {
  let calls = 0;
  const handle = serve(flaky, {}, {
    async get(mishaps, { fail, headers }) {
      const mishap = mishaps[calls++];
      if (mishap === undefined) return calls;
      if (mishap === "slow") await sleep(700);
      headers.set("retry-after", mishap);
      return fail(mishap === "gone" ? "gone" : "busy");
    },
    async *count(after, { signal, fail }) {
      calls++;
      if (after === 4) return fail("gone");
      yield* [after + 1, after + 2];
      if (after < 9) await new Promise((left) => signal.onabort = left);
    },
  });
  await using server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
  }, (request) => handle(request));
  await use(
    client(flaky, `http://127.0.0.1:${server.addr.port}`, { timeout: 500 }),
    () => calls,
  );
}

describe("the recipe", () => {
  it("for retrying waits as it is told, and gives up where that cannot help", async () => {
    await withFlaky(async (api) => {
      const start = Date.now();
      assertEquals(
        unwrap(
          await retried(() =>
            api.get(["slow", "1", new Date(0).toUTCString()])
          ),
        ),
        4,
      );
      assertLess(1400, Date.now() - start);
    });
    for (
      const [mishaps, ...expected] of [[["gone"], "gone", 1], [
        ["3600"],
        "busy",
        1,
      ], [Array(9).fill("0"), "busy", 4]] as const
    ) {
      await withFlaky(async (api, calls) =>
        assertEquals([
          errorOf(await retried(() => api.get(mishaps))).kind,
          calls(),
        ], expected)
      );
    }
  });

  it("for resuming gives each item once, and stops at the end or at a declared error", async () => {
    for (
      const [first, ...expected] of [[5, 6, 7, 8, 9, 10, 11], [
        0,
        1,
        2,
        3,
        4,
        "gone",
      ]] as const
    ) {
      await withFlaky(async (api, calls) => {
        const items = resumed((last: number = first) =>
          api.count(last, { timeout: 300 })
        );
        assertEquals<unknown>([await gistOf(items), calls()], [expected, 3]);
      });
    }
    const offline = client(flaky, "/", {
      fetch: () => Promise.reject(new Error()),
    });
    assertEquals(await gistOf(resumed(() => offline.count(0))), [
      "request-failed",
    ]);
  });

  it("for TanStack Query gives a value, or a declared error with no retry", () =>
    withServer(
      launchers["deno serve"],
      "./examples/shop/server.ts",
      async (url) =>
        assertEquals(await runProbe("query", [`${url}api`]), [
          "Oolong",
          404,
          1,
        ]),
    ));

  it("for react-hook-form shows each message at its field", async () => {
    const [empty, differing, sound] = await runProbe("form");
    assertEquals([empty, differing], [
      {
        email: "Enter an email address",
        password: "Must have at least 8 characters",
      },
      { again: "Passwords differ" },
    ]);
    assert(sound === "a@example.com");
  });
});
