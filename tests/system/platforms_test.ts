// What runtimes, adapters and other people's clients do to a call.

import {
  assert,
  assertEquals,
  assertLess,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Order, Receipt } from "../../examples/shop/shop.ts";
import { unwrap } from "../../mod.ts";
import { call, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, jsonClient, service } from "../../src/service/mod.ts";
import { errorOf } from "../support/results.ts";
import { runProbe } from "./probe.ts";
import { rawExchange, until } from "./raw_http.ts";
import { EVERY_SERVER, launchers, withServer, workerd } from "./servers.ts";

const LOGGED = "./tests/system/probes/logged.ts";

/** Sends the head of a POST and at most one byte of its body. */
function startPost({ port, hostname }: URL, route: string, length: number) {
  const socket = connect(Number(port), hostname).on("error", () => {});
  socket.write(
    `POST /${route} HTTP/1.1\r\nhost: a\r\ncontent-type: ${MEDIA_TYPE}\r\ncontent-length: ${length}\r\n\r\n${
      length ? "\x01" : ""
    }`,
  );
  return socket;
}

async function logOf(url: URL, length: number) {
  let log: string[] = [];
  await until(
    async () =>
      (log = await (await fetch(`${url}log`)).json()).length >= length,
    "onCall did not finish",
  );
  return log;
}

describe("a reused connection that closes without a reply", () => {
  const api = service({ add: { input: s.uint }, clear: {} });
  const calls = {
    "client": (url: string) => client(api, url).add(1),
    "client, without input": (url: string) => client(api, url).clear(),
    "client, with a fetch of its own": (url: string) =>
      client(api, url, { fetch: (url, init) => fetch(url, init) }).add(1),
    "jsonClient": (url: string) => jsonClient(api, url).add(1),
    "call": (url: string) => call({ input: s.uint }, url, 1),
    "call, without input": (url: string) =>
      call({}, url, undefined, { method: "POST" }),
  };
  for (const [name, post] of Object.entries(calls)) {
    it(`is not used to run a route twice by ${name}`, async () => {
      let posts = 0;
      const server = createServer((socket) =>
        socket.on("error", () => {}).on("data", (data) => {
          if (!`${data}`.startsWith("POST")) return;
          const isSecond = ++posts === 2;
          setTimeout(
            () =>
              isSecond
                ? socket.end()
                : socket.write("HTTP/1.1 204 No Content\r\n\r\n"),
            20,
          );
        })
      ).listen(0, "127.0.0.1");
      await once(server, "listening");
      const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
      try {
        assert((await post(url)).ok);
        await sleep(50);
        assertEquals([errorOf(await post(url)).kind, posts], [
          "request-failed",
          2,
        ]);
      } finally {
        server.close();
      }
    });
  }
});

describe("onCall", () => {
  it("finishes on workerd after the reply, and after a reset", () =>
    withServer(launchers.workerd, LOGGED, async (url) => {
      await rawExchange(url, "POST /slow", { "content-type": MEDIA_TYPE });
      assertEquals(await logOf(url, 1), ["slow 204 undefined"]);
      const socket = startPost(url, "slow", 0);
      await sleep(100);
      socket.resetAndDestroy();
      assertStringIncludes((await logOf(url, 2))[1]!, "slow 204");
    }));

  for (const name of ["deno serve", "Bun", "Node"]) {
    it(`hears on ${name} that a client left during its upload`, () =>
      withServer(EVERY_SERVER[name]!, LOGGED, async (url) => {
        // One is read in one call, and the other as a stream.
        const sockets = [100, 2 ** 21].map((length) =>
          startPost(url, "put", length)
        );
        await sleep(300);
        for (const socket of sockets) socket.destroy();
        assertEquals(await logOf(url, 2), Array(2).fill("put 400 client-left"));
      }));
  }
});

describe("a server", () => {
  it("with a heap of 128 MB outlives deep brackets and long keys", async () =>
    assertEquals(
      await runProbe("hostile_bodies", [], ["--max-old-space-size=128"]),
      [413, 400, 400, 413, 400, 400],
    ));

  for (const [name, launch] of Object.entries(EVERY_SERVER)) {
    it(`on ${name} sends one Vary line, and keeps no memory for lengths that are only declared`, () =>
      withServer(launch, LOGGED, async (url, _, pid) => {
        const { head } = await rawExchange(url, "GET /tenant");
        assertEquals(head.match(/^vary:.*/gm), [
          "vary: x-tenant, x-other, authorization, cookie",
        ]);

        const megabytes = () =>
          Number(
            /VmRSS:\s+(\d+)/.exec(
              readFileSync(`/proc/${pid}/status`, "utf8"),
            )![1],
          ) / 1024;
        const before = megabytes();
        const sockets = [];
        for (let i = 0; i < 500; i++) {
          sockets.push(startPost(url, "put", 2 ** 20));
          if (i % 50 === 0) await sleep(50);
        }
        await sleep(1000);
        const grown = megabytes() - before;
        for (const socket of sockets) socket.destroy();
        assertLess(grown, 120);
      }));
  }
});

describe("the recipes", () => {
  it("for Lambda and Supabase keep every byte, where an adapter that takes bytes for text does not", async () => {
    const { hint, ...arrived } = await runProbe("platforms");
    assertStringIncludes(hint, "U+FFFD");
    assertEquals(arrived, {
      lambda: ["Oolong", "unauthorized"],
      asText: "264224044",
      asBinary: "300",
      throughListener: 415,
      supabase: 30_000,
    });
  });

  it("for a Worker's WebSocket answers an order, and closes at a bad one", () =>
    withServer(
      workerd("2026-09-01"),
      "./examples/recipes/worker_websocket.ts",
      async (url) => {
        const socket = new WebSocket(`ws://${url.host}`);
        socket.binaryType = "arraybuffer";
        await once(socket, "open");
        socket.send(unwrap(s.encode(Order, { product: 1, quantity: 2 })));
        const [{ data }] = await once(socket, "message");
        assertEquals(unwrap(s.decode(Receipt, data)).totalCents, 500);
        socket.send(Uint8Array.of(2, 0));
        const [{ code, reason }] = await once(socket, "close");
        assertEquals([code, reason], [1007, "truncated"]);
      },
    ));
});
