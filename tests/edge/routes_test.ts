// Which requests run a handler, and what its replies show.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack } from "../../mod.ts";
import {
  decodeBody,
  encodeResponse,
  errorResponse,
  handler,
  MEDIA_TYPE,
} from "../../src/edge/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { packed } from "../support/foreign.ts";
import { get } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";

const typed = (type: string) => ({ "content-type": type });
const posting = (body: BodyInit) => ({
  method: "POST",
  body,
  headers: typed(MEDIA_TYPE),
});

describe("a handler without input", () => {
  const REQUESTS: RequestInit[] = [
    { method: "GET" },
    { method: "HEAD" },
    { method: "OPTIONS", headers: typed(MEDIA_TYPE) },
    { method: "POST" },
    { method: "POST", headers: typed("application/x-www-form-urlencoded") },
    { method: "DELETE", headers: typed("text/plain") },
    { method: "POST", headers: typed(MEDIA_TYPE) },
    { method: "DELETE", headers: typed(MEDIA_TYPE) },
  ];

  async function statusesOf(route: { method?: "GET" }) {
    let runs = 0;
    const handle = handler(route, () => void runs++);
    const statuses = [];
    for (const init of REQUESTS) {
      statuses.push((await get(handle, "", init)).status);
    }
    assertEquals(runs, statuses.filter((status) => status === 204).length);
    return statuses;
  }

  it("runs for nothing that another site can send", async () =>
    assertEquals(await statusesOf({}), [
      405,
      405,
      405,
      415,
      415,
      415,
      204,
      204,
    ]));

  it("runs for a link if its route says so", async () =>
    assertEquals(await statusesOf({ method: "GET" }), [
      204,
      204,
      405,
      415,
      415,
      415,
      204,
      204,
    ]));

  it("says when to allow that", async () =>
    assertStringIncludes(
      (await (await get(handler({}, () => {}), "")).json()).detail,
      "only if it changes nothing",
    ));
});

describe("a handler", () => {
  it("heeds its route's limits before its own", async () => {
    for (const limit of [{ maxBytes: 8 }, { maxElements: 2 }]) {
      const handle = handler({ input: s.array(s.uint), ...limit }, () => {}, {
        maxBytes: 99,
        maxElements: 99,
      });
      assertEquals((await get(handle, "", posting(packed(1, 2)))).status, 204);
      assertEquals(
        (await get(handle, "", posting(packed(1, 2, 3, 4)))).status,
        413,
      );
    }
  });

  it("forbids storing any reply but a Response of its own", async () => {
    const route = { input: s.uint, output: s.uint };
    const replies = [
      get(handler(route, () => 1), "", posting(packed(1))),
      get(handler({}, () => {}), "", posting("")),
      get(handler(route, () => 1), "", posting("bad")),
      get(handler(route, () => new Response()), "", posting(packed(1))),
    ];
    assertEquals(
      (await Promise.all(replies)).map(({ headers }) =>
        headers.get("cache-control")
      ),
      ["no-store", "no-store", "no-store", null],
    );
  });

  it("names the forms of a kind that stands bare", async () =>
    assertStringIncludes(
      (await (await get(handler({ input: s.float as never }, () => {}), ""))
        .json()).detail,
      'float("bits")',
    ));
});

describe("errorResponse", () => {
  it("shows nothing of the server's own value", async () => {
    const Role = s.record({ role: s.enumOf(["guest"]) });
    const value = { role: "secret" } as never;
    for (
      const result of [
        encodeResponse(Role, value),
        s.encode(Role, value),
        toJson(Role, value),
        pack([-7]),
      ]
    ) {
      const error = errorOf<Parameters<typeof errorResponse>[0]>(result);
      for (
        const response of [errorResponse(error), errorResponse({ ...error })]
      ) {
        const { status, detail, path } = await response.json();
        assertEquals([status, detail, path], [
          500,
          "The server failed",
          undefined,
        ]);
      }
    }
  });

  it("still blames the sender of bad JSON", () =>
    assertEquals(errorResponse(errorOf(fromJson(s.uint, "a"))).status, 400));
});

describe("a Blob that cannot be read, as jsdom's", () => {
  it("is told what it lacks", async () =>
    assertStringIncludes(
      errorOf(
        await decodeBody(s.uint, { [Symbol.toStringTag]: "Blob" } as never),
      ).message,
      "this Blob has neither stream() nor arrayBuffer()",
    ));
});
