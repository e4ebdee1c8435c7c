import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { unwrap } from "../../mod.ts";
import { call, decodeBody, handler, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, service } from "../../src/service/mod.ts";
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
  it("posts its value, or gets a GET route without one, and takes RequestInit", () =>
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
        unwrap(await call({ method: "GET", output: route.output }, url)).slice(
          0,
          2,
        ),
        ["GET", "undefined"],
      );
      assertEquals(
        unwrap(await call({ output: route.output }, url)).slice(0, 2),
        ["POST", MEDIA_TYPE],
      );
      assertEquals(unwrap(await call({}, url)), undefined);
      assertEquals(
        errorOf(await call(route, url, { n: 7 }, { maxElements: 2 })).kind,
        "limit-exceeded",
      );
    }));

  it("takes no page for a success, and follows a 307 with its body", () =>
    withServer(async (request, response) => {
      const [, status, type] = request.url!.split("/");
      const body = await decodeBody(s.uint, request);
      if (status === "check") {
        return void response.writeHead(body.ok && body.value === 7 ? 204 : 400)
          .end();
      }
      const location = status === "302" ? "/200/html" : "/check";
      response.writeHead(Number(status), {
        "content-type": `text/${type}`,
        location,
      }).end(status === "204" ? "" : "Hello");
    }, async (url) => {
      const send = (path: string) => call({ input: s.uint }, url + path, 7);
      assertEquals(
        errorOf(await send("200/html")).kind,
        "unexpected-media-type",
      );
      assertEquals(errorOf(await send("302/plain")).kind, "http-status");
      for (
        const path of [
          "200/plain",
          "201/html",
          "204/html",
          "307/plain",
          "308/plain",
        ]
      ) {
        assertEquals(await send(path), { ok: true, value: undefined }, path);
      }
    }));

  it("takes no GET that a redirect made of its POST for a success", () =>
    withServer((request, response) => {
      const [, status, next] = request.url!.split("/");
      response.writeHead(Number(status), { location: `/${next}` }).end();
    }, async (url) => {
      for (const path of ["301/200", "301/204", "302/204", "303/204"]) {
        const api = client(service({ _: {} }), `${url}${path}`);
        for (const result of [await call({}, url + path), await api._()]) {
          assertEquals(errorOf(result).kind, "http-status", path);
        }
      }
      const followed = await call({}, `${url}301/200`, undefined, {
        redirect: "follow",
      });
      assertEquals(errorOf(followed).kind, "unexpected-media-type");
    }));

  it("takes no credentials along a 307 to another origin", () =>
    withServer((request, response) => {
      response.writeHead(request.headers.authorization ? 400 : 204).end();
    }, (other) =>
      withServer((_, response) => {
        response.writeHead(307, { location: other }).end();
      }, async (url) => {
        const headers = { authorization: "secret" };
        assertEquals((await call({}, url, undefined, { headers })).ok, true);
      })));

  it("gives the start of a reply's text, and its Retry-After", async () => {
    const refusal = async (body: BodyInit, type: string) => {
      const fetch = () =>
        new Response(body, {
          status: 503,
          headers: { "content-type": type, "retry-after": "120" },
        });
      const error = errorOf(await call({}, "/", undefined, { fetch }));
      assert(error.kind === "http-status");
      assertEquals(error.retryAfter, "120");
      return error.text;
    };
    assertEquals(
      await refusal("€".repeat(999), "text/html; charset=utf-8"),
      "€".repeat(341),
    );
    assertEquals(
      await refusal('{"error":1}', "application/json"),
      '{"error":1}',
    );
    assertEquals(await refusal("{", "application/problem+json"), "{");
    assertEquals(await refusal("{}", "application/problem+json"), undefined);
    assertEquals(await refusal("GIF", "image/gif"), undefined);
    const stalled = new ReadableStream({
      start: (source) => source.enqueue(fromHex("61")),
    });
    assertEquals(await refusal(stalled, "text/plain"), "a");
  });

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
