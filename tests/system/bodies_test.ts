// Good, bad, endless, stalled and abandoned bodies, sent to real servers.

import { assert, assertEquals, assertLess } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { settle } from "../support/streams.ts";
import { NODES } from "../support/tools.ts";
import { Connection } from "./connection.ts";
import {
  NEWEST_DATE,
  OLDEST_DATE,
  script,
  withServer,
  workerd,
} from "./servers.ts";

const ROUTES = ["/message", "/stream", "/vectors", "/elements"];
const NODE_SERVER = "./tests/system/probes/node_server.ts";
const WORKER = "./tests/system/probes/body_worker.ts";

const GOOD = plainPack([7n, new Uint8Array(200_000)]);
const BAD = new Uint8Array(300_000).fill(9);
const LATE_FAULT = concat([
  fromHex("02"),
  plainPack([new Uint8Array(100_000)]).subarray(1),
  new Uint8Array(3e6).fill(9),
]);

/** A server may hang up on a sender that goes on, before its answer is read. */
async function assertRefused(reply: Promise<string>, kind: string) {
  const text = await reply;
  assert(text === `400 ${kind}` || text === "closed", text);
}

const SENDERS: Record<
  string,
  (to: Connection, route: string) => Promise<unknown>
> = {
  good: async (to, route) => assertEquals(await to.post(route, GOOD), "200 ok"),
  bad: (to, route) =>
    assertRefused(to.post(`${route}?late`, BAD), "unknown-index"),
  "bad after a good start": (to, route) =>
    assertRefused(to.post(`${route}?late`, LATE_FAULT), "unknown-index"),
  async endless(to, route) {
    to.start(route);
    for (let chunks = 0; !to.hasAnswer; chunks++) {
      assertLess(chunks, 500);
      to.sendChunk(new Uint8Array(65_536).fill(0xe1));
      await settle();
    }
    await assertRefused(
      to.reply(),
      route === "/elements" ? "unknown-index" : "limit-exceeded",
    );
  },
  async stalled(to, route) {
    await to.start(`${route}?stall`, GOOD.length).send(GOOD.subarray(0, 99));
    assertEquals(await to.reply(), "400 read-failed");
  },
  async abandoned(to, route) {
    await to.start(route, GOOD.length).send(GOOD.subarray(0, 99_999));
    await settle();
  },
};

async function sendEverything(url: URL, check: () => Promise<void> | void) {
  for (const [name, send] of Object.entries(SENDERS)) {
    for (const route of ROUTES) {
      {
        using connection = new Connection(url);
        await send(connection, route);
      }
      using next = new Connection(url);
      assertEquals(await next.post(route, GOOD), "200 ok", `${name} ${route}`);
      await check();
    }
  }
}

for (const [name, node] of Object.entries(NODES)) {
  describe(`a node:http server on ${name}`, () => {
    it("outlives every kind of body", () =>
      withServer(
        script(node),
        NODE_SERVER,
        (url, log) => sendEverything(url, () => assertEquals(log(), "")),
      ));

    it("answers a good body after a thousand bad ones on one connection", () =>
      withServer(script(node), NODE_SERVER, async (url, log) => {
        using connection = new Connection(url);
        for (let i = 0; i < 1000; i++) {
          const body = i % 100 ? BAD.subarray(0, i * 300) : LATE_FAULT;
          assertEquals(
            await connection.post("/message", body),
            "400 unknown-index",
          );
        }
        assertEquals(
          await connection.post("/message", new Uint8Array(9 << 20)),
          "400 limit-exceeded",
        );
        assertEquals([await connection.post("/message", GOOD), log()], [
          "200 ok",
          "",
        ]);
      }));

    it("answers a good body after a thousand bad ones read as web streams", () =>
      withServer(script(node), NODE_SERVER, async (url, log) => {
        for (let round = 0; round < 50; round++) {
          await Promise.all(Array.from({ length: 20 }, async (_, i) => {
            using connection = new Connection(url);
            await assertRefused(
              connection.post(
                `${ROUTES[1 + i % 3]}?late`,
                i ? BAD : LATE_FAULT,
              ),
              "unknown-index",
            );
          }));
        }
        using connection = new Connection(url);
        assertEquals([await connection.post("/stream", GOOD), log()], [
          "200 ok",
          "",
        ]);
      }));
  });
}

/** Before this date workerd itself reports any streamed read of a lost connection. */
const QUIET_DATE = "2026-03-03";
const LOST = "Error: Network connection lost.";

for (const date of [OLDEST_DATE, "2025-01-01", NEWEST_DATE]) {
  describe(`workerd on ${date}`, () => {
    const probe = async (url: URL, path: string) =>
      (await fetch(new URL(path, url))).json();

    it("outlives every kind of body", () =>
      withServer(
        workerd(date),
        WORKER,
        (url) =>
          sendEverything(url, async () => {
            const unhandled: string[] = await probe(url, "/unhandled");
            assertEquals(
              unhandled.filter((text) => date >= QUIET_DATE || text !== LOST),
              [],
            );
          }),
      ));

    it("reads a long body whose stream a middleware made", () =>
      withServer(workerd(date), WORKER, async (url) => {
        assertEquals(await probe(url, "/rewrapped"), 10_000);
      }));

    it("gives PackStream backpressure, and its errors to the reader alone", () =>
      withServer(workerd(date), WORKER, async (url) => {
        assertLess(await probe(url, "/unread"), 6);
        assertEquals(await probe(url, "/bad-vector"), "out-of-range");
        assertEquals(await probe(url, "/unhandled"), []);
      }));
  });
}
