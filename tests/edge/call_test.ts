import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { unwrap } from "../../mod.ts";
import { call, decodeBody, handler, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { fromHex } from "../support/hex.ts";
import { boom, errorOf } from "../support/results.ts";
import { endless, spySource } from "../support/streams.ts";

const route = { input: s.record({ n: s.uint }), output: s.array(s.string) };

async function withServer(
  listener: RequestListener,
  use: (url: string) => Promise<void>,
) {
  const server = createServer(listener).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  try {
    await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

describe("call", () => {
  it("posts its value, or gets without one, and takes RequestInit", () =>
    withServer(async (request, response) => {
      const { method, headers } = request;
      const body = await decodeBody(route.input, request);
      const seen = [
        method,
        headers["content-type"],
        headers.accept,
        headers.authorization,
        body.ok && body.value.n,
      ].map(String);
      response.setHeader("content-type", MEDIA_TYPE).end(
        unwrap(s.encode(route.output, seen)),
      );
    }, async (url) => {
      const posted: string[] = unwrap(
        await call(route, url, { n: 7 }, { headers: { authorization: "a" } }),
      );
      assertEquals(posted, ["POST", MEDIA_TYPE, MEDIA_TYPE, "a", "7"]);
      assertEquals(
        unwrap(await call(route, new URL(url), { n: 7 }, { method: "PUT" }))[0],
        "PUT",
      );
      assertEquals(
        unwrap(await call({ output: route.output }, url)).slice(0, 2),
        ["GET", "undefined"],
      );
      assertEquals(unwrap(await call({}, url)), undefined);
      assertEquals(
        errorOf(await call(route, url, { n: 7 }, { maxElements: 2 })).kind,
        "limit-exceeded",
      );
    }));

  it("ends the wait for a stalled reply at its signal", () =>
    withServer((request, response) => {
      if (request.url === "/body") {
        response.setHeader("content-type", MEDIA_TYPE).write(fromHex("01"));
      }
    }, async (url) => {
      for (
        const [path, kind] of [["head", "request-failed"], [
          "body",
          "read-failed",
        ]]
      ) {
        assertEquals(
          errorOf(
            await call(route, url + path, { n: 1 }, {
              signal: AbortSignal.timeout(400),
            }),
          ).kind,
          kind,
        );
      }
    }));

  it("gives the status and the problem of a refusal", async () => {
    const serve = handler({ input: s.record({ n: s.string }) }, boom);
    const error = errorOf(
      await call(route, "http://localhost/", { n: 1 }, {
        fetch: (url, init) => serve(new Request(url, init)),
      }),
    );
    assert(error.kind === "http-status");
    assertEquals([error.status, error.problem?.kind, error.problem?.path], [
      400,
      "type-mismatch",
      ["n"],
    ]);

    const headers = { "content-type": "application/problem+json" };
    const odd = new Response(
      '{"kind":1,"path":[{}],"detail":"\\u001b\\u009b","more":1}',
      { status: 500, headers },
    );
    assertEquals(
      errorOf(await call(route, "/", { n: 1 }, { fetch: () => odd })),
      {
        kind: "http-status",
        status: 500,
        problem: { detail: "\x1b\x9b", more: 1 },
        message: 'The server answered 500: "\\u001b\ufffd"',
      },
    );
  });

  it("bounds every reply, and leaves none unconsumed", async () => {
    const cases = [
      [200, "text/html", "unexpected-media-type"],
      [200, MEDIA_TYPE, "limit-exceeded"],
      [502, "text/html", "http-status"],
      [400, "application/problem+json", "http-status"],
    ] as const;
    for (const [status, type, kind] of cases) {
      const source = spySource(
        endless(fromHex("01 01 e1000000"), new Uint8Array(9999)),
      );
      const fetch = () =>
        new Response(source.stream, {
          status,
          headers: { "content-type": type },
        });
      assertEquals(
        errorOf(await call(route, "/", { n: 1 }, { fetch })).kind,
        kind,
      );
      await source.cancelled;
      assert(source.pulls < 12);
    }
  });

  it("never rejects", async () => {
    assertEquals(
      // @ts-expect-error: n is a number.
      errorOf(await call(route, "/", { n: "1" }, { fetch: boom })).kind,
      "type-mismatch",
    );
    assertEquals(
      errorOf(await call(route, "/", { n: 1 }, { maxBytes: -1 })).kind,
      "invalid-input",
    );
    for (
      const result of [
        await call(route, "/", { n: 1 }, { fetch: boom }),
        await call(route, "http://", { n: 1 }),
      ]
    ) {
      assertEquals(
        JSON.parse(JSON.stringify(errorOf(result))).kind,
        "request-failed",
      );
    }
  });
});
