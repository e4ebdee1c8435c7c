// Routes of ./edge, over loopback HTTP.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { once } from "node:events";
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { Order, placeOrder, Receipt } from "./probes/orders/orders.ts";
import * as shop from "../../examples/shop/shop.ts";
import { unwrap } from "../../mod.ts";
import { call, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { bundle } from "../support/bundle.ts";
import { allCases } from "../support/conformance.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { cut, streamOf } from "../support/streams.ts";
import { NODES } from "../support/tools.ts";
import { Connection } from "./connection.ts";
import {
  launchers,
  NEWEST_DATE,
  OLDEST_DATE,
  script,
  withServer,
  workerd,
} from "./servers.ts";

const TYPED = `Content-Type: ${MEDIA_TYPE}\r\n`;
const ORDER = {
  id: 7n,
  items: [{ name: "tea", cents: 250 }],
  delivery: "express",
} as const;
const BAD_ORDER = plainPack([7, plainPack([plainPack(["tea", "free"])])]);

const post = (url: URL, body: BodyInit, type = MEDIA_TYPE) =>
  fetch(url, { method: "POST", body, headers: { "content-type": type } });

/** Runs a module on Node, and gives what it prints. */
async function onNode(source: string, ...flags: string[]) {
  let output = "";
  await inScratchFolder(async (folder) => {
    writeFileSync(join(folder, "client.mjs"), bundle(source));
    output = (await promisify(execFile)(NODES.Node, [
      ...flags,
      join(folder, "client.mjs"),
    ])).stdout;
  });
  return output.trim();
}

async function assertTakesOrders(url: URL) {
  const client =
    `import { orderTea } from "./tests/system/probes/orders/client.ts"; console.log(await orderTea("${url}"));`;
  assertEquals(await onNode(client), "Order 7 costs 550 cents");

  const large = unwrap(s.encode(Order, { ...ORDER, note: "é".repeat(99_999) }));
  const chunked = await post(url, streamOf(cut(large, [1, 5, 30_000])));
  assertEquals(
    unwrap(s.decode(Receipt, await chunked.bytes())).totalCents,
    250,
  );

  const refused = await post(url, BAD_ORDER);
  const { kind, path, offset } = await refused.json();
  assertEquals([refused.status, kind, path, offset], [400, "type-mismatch", [
    "items",
    0,
    "cents",
  ], 14]);
  const form = await post(url, "id=7", "application/x-www-form-urlencoded");
  await form.body?.cancel();
  assertEquals(form.status, 415);

  using declared = new Connection(url);
  await declared.start(url.pathname, 9e6, TYPED).send(fromHex("00"));
  using endless = new Connection(url);
  await endless.start(url.pathname, undefined, TYPED).sendChunk(
    fromHex("04 0007 02 e1000000"),
  );
  for (const connection of [declared, endless]) {
    assertEquals((await connection.reply()).slice(0, 3), "413");
  }
}

for (
  const [runtime, launch] of Object.entries({
    ...launchers,
    "the oldest workerd": workerd(OLDEST_DATE),
  })
) {
  describe(`under ${runtime}`, () => {
    it("the order service takes orders, in JSON too", () =>
      withServer(
        launch,
        "./tests/system/probes/orders/main.ts",
        async (url) => {
          await assertTakesOrders(url);
          const json = await post(
            url,
            JSON.stringify({ ...ORDER, id: 7 }),
            "application/json",
          );
          const { order, totalCents } = await json.json();
          assertEquals([order, totalCents], ["7", 250]);
        },
      ));

    it("a sender that stalls gets 408", () =>
      withServer(launch, "./tests/system/probes/impatient.ts", async (url) => {
        using connection = new Connection(url);
        await connection.start("/", 99, TYPED).send(fromHex("01"));
        assertEquals((await connection.reply()).slice(0, 3), "408");
        assertEquals(
          unwrap(await call({ input: s.uint, output: s.uint }, url, 7)),
          7,
        );
      }));

    it("100,000 records stream to a client whose memory stays level", () =>
      withServer(launch, "./tests/system/probes/readings.ts", async (url) => {
        const [count, growth] = (await onNode(
          `import { fetchReadings } from "./tests/system/probes/readings.ts";
           let count = 0, first, most = 0;
           for await (const { at } of fetchReadings("${url}")) {
             if (at.getTime() !== count++ * 1000) throw new Error("Out of order");
             if (count % 10000) continue;
             gc();
             first ??= process.memoryUsage().heapUsed;
             most = Math.max(most, process.memoryUsage().heapUsed);
           }
           console.log(count + " " + (most - first));`,
          "--expose-gc",
        )).split(" ").map(Number);
        assertEquals(count, 100_000);
        assertLess(growth!, 4 << 20);
      }));
  });
}

describe("the recipe", () => {
  it("for Hono takes orders, and can answer for itself", () =>
    withServer(
      launchers.workerd,
      "./tests/system/probes/orders/hono.ts",
      async (root) => {
        const url = new URL("/orders", root);
        await assertTakesOrders(url);
        const empty = await call(placeOrder, url, { ...ORDER, items: [] });
        assertEquals(
          !empty.ok && empty.error.kind === "http-status" && empty.error.status,
          422,
        );
      },
    ));

  it("for Express takes orders", () =>
    withServer(
      script(NODES.Node),
      "./tests/system/probes/orders/express.ts",
      (root) => assertTakesOrders(new URL("/orders", root)),
    ));

  it("for WebSockets answers an order, and closes at a bad one", () =>
    withServer(
      script(NODES.Node),
      "./examples/recipes/websocket.ts",
      async ({ host }) => {
        const socket = new WebSocket(`ws://${host}`);
        socket.binaryType = "arraybuffer";
        await once(socket, "open");
        socket.send(unwrap(s.encode(shop.Order, { product: 1, quantity: 1 })));
        const [{ data }] = await once(socket, "message");
        assertEquals(unwrap(s.decode(shop.Receipt, data)).totalCents, 250);
        socket.send(BAD_ORDER);
        const [{ code, reason }] = await once(socket, "close");
        assertEquals([code, reason], [1007, "type-mismatch"]);
      },
    ));
});

describe("workerd", () => {
  for (
    const [date, generatesAtStart] of [[OLDEST_DATE, false], [
      NEWEST_DATE,
      true,
    ]] as const
  ) {
    it(`of ${date} passes the conformance cases, with no code generated in a request`, () =>
      withServer(
        workerd(date),
        "./tests/system/probes/conformance_worker.ts",
        async (url) => {
          const { passed, failures, generates } = await (await fetch(url))
            .json();
          assertEquals([failures, generates], [[], [generatesAtStart, false]]);
          assertLess(allCases.length * 4, passed);
        },
      ));
  }
});

describe("a Node that refuses to generate code", () => {
  it("passes the conformance cases", async () => {
    const { failures, generates } = JSON.parse(
      await onNode(
        `import { runPortableChecks } from "./tests/support/portable_checks.ts";
       console.log(JSON.stringify(await runPortableChecks()));`,
        "--disallow-code-generation-from-strings",
      ),
    );
    assertEquals([failures, generates], [[], [false, false]]);
  });
});
