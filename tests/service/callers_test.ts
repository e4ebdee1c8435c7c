// Callers and platforms that are not our own.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { call, handler, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  client,
  jsonClient,
  openApi,
  serve,
  service,
} from "../../src/service/mod.ts";
import { get, gistOf, never, postJson } from "../support/in_process.ts";
import { errorOf } from "../support/results.ts";

const OCTETS = "application/octet-stream";

const api = service({
  health: { method: "GET", output: s.uint, doc: "Says how it goes." },
  double: { method: "GET", input: s.uint, output: s.uint },
  ticks: { method: "GET", stream: s.uint },
});
const routes = {
  health: () => 7,
  double: (n: number) => 2 * n,
  async *ticks() {
    yield 1;
  },
};
const withJson = serve(api, {}, routes);
const withoutJson = serve(api, { json: false }, routes);

const gist = async (pending: Promise<Response>) => {
  const reply = await pending;
  await reply.arrayBuffer();
  return `${reply.status} ${reply.headers.get("content-type")}`;
};

describe("a GET", () => {
  it("needs no query if its route has no input", async () => {
    assertEquals(await (await get(withJson, "health")).json(), 7);
    assertEquals(
      await gist(get(withJson, "ticks?other=1")),
      "200 application/jsonl",
    );
    assertEquals(await gist(get(withoutJson, "health")), `200 ${MEDIA_TYPE}`);
    assertEquals((await get(withJson, "double")).status, 400);
    assertEquals((await get(withJson, "health?m=&json=")).status, 400);
  });

  it("takes m, and only that, when json is off", async () => {
    const reply = await get(withoutJson, "double?m=AQAV");
    assertEquals(
      new Uint8Array(await reply.arrayBuffer()),
      Uint8Array.of(1, 0, 42),
    );
    assertEquals((await get(withoutJson, "double?json=21")).status, 400);
  });

  it("is in OpenAPI with its doc, and with a parameter that only input requires", () => {
    // deno-lint-ignore no-explicit-any
    const paths: any = openApi(api, { title: "A", version: "1" }).paths;
    const { get, post } = paths["/health"];
    assertEquals(
      [get.description, post.description],
      Array(2).fill("Says how it goes."),
    );
    assertEquals(
      [get, paths["/double"].get].map(({ parameters }) =>
        parameters[0].required
      ),
      [false, true],
    );
  });
});

describe("a caller that accepts only plain bytes", () => {
  const post = (accept: string) => ({
    method: "POST",
    headers: { accept, "content-type": OCTETS },
    body: Uint8Array.of(1, 0, 1),
  });

  it("gets that type for a POST", async () => {
    const single = handler({ input: s.uint, output: s.uint }, (n) => n);
    for (const handle of [withJson, withoutJson, single]) {
      for (const route of ["double", "ticks"]) {
        assertEquals(
          await gist(get(handle, route, post(OCTETS))),
          `200 ${OCTETS}`,
        );
      }
      for (
        const accept of [
          `${OCTETS}, */*`,
          `${OCTETS}, ${MEDIA_TYPE}`,
          "application/*, application/json;q=0",
        ]
      ) {
        assertEquals(
          await gist(get(handle, "double", post(accept))),
          `200 ${MEDIA_TYPE}`,
        );
      }
    }
  });

  it("gets our type for a GET, which a cache may hand to others", async () => {
    for (
      const handle of [
        withJson,
        handler({ method: "GET", output: s.uint }, () => 1),
      ]
    ) {
      assertEquals(
        await gist(get(handle, "health?m=", { headers: { accept: OCTETS } })),
        `200 ${MEDIA_TYPE}`,
      );
    }
  });
});

describe("a signal", () => {
  it("ends a call at once, though fetch or the headers ignore it", async () => {
    for (const stalled of [{ fetch: never }, { headers: never }]) {
      for (const clientOf of [client, jsonClient]) {
        const leaving = new AbortController();
        const calls = clientOf(api, "http://localhost/", {
          ...stalled,
          signal: leaving.signal,
        });
        const [once, many] = [calls.health(), gistOf(calls.ticks())];
        setTimeout(() => leaving.abort("left"));
        const error = errorOf(await once);
        assertEquals([error.kind, "cause" in error && error.cause], [
          "request-failed",
          "left",
        ]);
        assertEquals(await many, ["request-failed"]);
      }
    }
  });

  it("lets go of a reply that comes late, and sends nothing once it has aborted", async () => {
    const leaving = new AbortController();
    let sent = 0;
    let cancel!: () => void;
    const cancelled = new Promise<void>((resolve) => cancel = resolve);
    async function fetch() {
      sent++;
      leaving.abort();
      await new Promise((later) => setTimeout(later));
      return new Response(new ReadableStream({ cancel }));
    }
    for (const _ of [1, 2]) {
      const result = await call(
        { output: s.uint },
        "http://localhost/",
        undefined,
        { fetch, signal: leaving.signal },
      );
      assertEquals([errorOf(result).kind, sent], ["request-failed", 1]);
    }
    await cancelled;
  });
});

describe("a platform's waitUntil", () => {
  it("is given what onCall and onError still have to do", async () => {
    const done: string[] = [];
    const later = (name: string) => () =>
      new Promise((resolve) => setTimeout(resolve, 5)).then(() =>
        done.push(name)
      );
    const handle = serve(service({ crash: {} }), {
      onCall: later("call"),
      onError: later("error"),
    }, { crash: () => Promise.reject(1) });
    const work: Promise<unknown>[] = [];
    const ctx = {
      work,
      waitUntil(promise: Promise<unknown>) {
        this.work.push(promise);
      },
    };
    const replying = postJson(
      (request) => handle(request, ...[{}, ctx] as never as []),
      "crash",
    );
    assert(work.length > 0, "It is asked before anything can be cut short");
    await replying;
    await Promise.all(work);
    assertEquals(done.sort(), ["call", "error"]);
  });
});
