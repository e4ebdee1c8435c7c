// Who gets in, tried from outside on every server.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { client, jsonClient } from "../../src/service/mod.ts";
import { gistOf } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";
import { rawExchange, until } from "./raw_http.ts";
import { tracker } from "./probes/tracker.ts";
import { EVERY_SERVER, withServer } from "./servers.ts";

const REFUSALS = {
  "stranger": 401,
  "ignores-fail": 401,
  "throws": 500,
  "rejects": 500,
  "forgets": 500,
  "nil": 500,
  "false": 500,
  "zero": 500,
  "empty": 500,
  "undeclared": 500,
};

const SPELLINGS = [
  "issues/read",
  "issues/watch",
  "admin/ban",
  "issues.read",
  "read",
  "issues",
  "issues/",
  "issues//read",
  "issues/read/",
  "Issues/read",
  "issues/READ",
  "issues%2Fread",
  "issues%2fread",
  "issues/%72ead",
  "issues\\read",
  "issues/read;a",
  "issues/read%00",
  "issues/./read",
  "issues/list/../read",
  "issues/list/%2e%2e/read",
  "state/../admin/ban",
  "issues/list?/../read",
  "issues/list#/../read",
  "issues/routes/read",
  "issues/__proto__/read",
  "/issues/read",
];

async function check(url: URL) {
  const state = async () =>
    unwrap(await client(tracker, `${url}plain`).state());
  const as = (authorization: string, timeout?: number) => ({
    headers: { authorization },
    timeout,
  });
  const apis = ["plain", "compiled", "alone"].flatMap((prefix) =>
    [client, jsonClient].map((connect) => ({
      prefix,
      api: connect(tracker, `${url}${prefix}`),
    }))
  );

  for (const { prefix, api } of apis) {
    for (const [who, status] of Object.entries(REFUSALS)) {
      const results = [
        await api.issues.read(0, as(who)),
        (await api.issues.watch(0, as(who)).next()).value,
      ];
      if (prefix !== "alone") results.push(await api.admin.ban(0, as(who)));
      for (const result of results) {
        const error = errorOf<{ status: number }>(result);
        assertEquals([error.status, /secret/.test(JSON.stringify(error))], [
          status,
          false,
        ], `${prefix} ${who}`);
      }
    }
    assertEquals(
      errorOf(await api.issues.read(0, as("hangs", 50))).kind,
      "request-failed",
    );
  }
  for (const spelling of SPELLINGS) {
    for (
      const method of [
        "GET",
        "HEAD",
        "POST",
        "PUT",
        "PATCH",
        "DELETE",
        "OPTIONS",
      ]
    ) {
      const fields = {
        "content-type": "application/json",
        "x-http-method-override": "POST",
      };
      const { status } = await rawExchange(
        url,
        `${method} /plain/${spelling}?json=0`,
        fields,
        method[0] === "P" ? "0" : "",
      );
      assert(
        status >= 400 || spelling.includes("list"),
        `${method} ${spelling}: ${status}`,
      );
    }
  }
  // The guard answers before a body that is bad, or that never comes.
  for (
    const fields of [{}, { "content-length": "99" }, {
      "content-length": "99999999",
    }] as Record<string, string>[]
  ) {
    const { status } = await rawExchange(url, "POST /plain/admin/ban", {
      "content-type": "application/json",
      ...fields,
    }, "{");
    assertEquals(status, 401);
  }
  const { runs, errors } = await state();
  assertEquals([runs, errors], [0, 8 * 16]);

  for (const { api } of apis) {
    for (const who of ["good", "later"]) {
      assertEquals([
        unwrap(await api.issues.read(0, as(who))),
        await gistOf(api.issues.watch(0, as(who))),
      ], ["ann", ["ann"]]);
    }
  }
  for (
    const spelling of SPELLINGS.filter((each) =>
      !/^(issues\/(read|watch)|admin\/ban)$|\.\/|%2e|\\/.test(each)
    )
  ) {
    const { status } = await rawExchange(url, `GET /plain/${spelling}?json=0`, {
      authorization: "good",
    });
    assertEquals(status, 404, spelling);
  }
  assertEquals((await state()).runs, 24);
}

async function checkLeaving(name: string, url: URL) {
  const api = client(tracker, `${url}plain`, {
    headers: { authorization: "good" },
  });
  const left = async () => unwrap(await api.state()).calls;
  assertEquals(await left(), []);
  for await (const _ of api.issues.watch(20_000)) break;
  await until(
    async () => (await left()).includes("issues.watch"),
    "a stream's client is seen to leave",
  );
  if (name.includes("workerd")) return;
  await api.issues.list(500, { timeout: 200 });
  await until(
    async () => (await left()).includes("issues.list"),
    "a call's client is seen to leave",
  );
}

describe("guards and onCall", () => {
  for (const [name, launch] of Object.entries(EVERY_SERVER)) {
    it(`hold on ${name}`, () =>
      withServer(launch, "./tests/system/probes/tracker.ts", async (url) => {
        await check(url);
        await checkLeaving(name, url);
      }));
  }
});
