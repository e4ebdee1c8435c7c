// A service on real servers.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { goShopping } from "../../examples/shop/client.ts";
import { unwrap } from "../../mod.ts";
import { client } from "../../src/service/mod.ts";
import { callTheLab } from "../support/service_calls.ts";
import { tool } from "../support/tools.ts";
import { lab } from "./probes/service.ts";
import { rawExchange, until } from "./raw_http.ts";
import { withNginx } from "./nginx.ts";
import { EVERY_SERVER, launchers, script, withServer } from "./servers.ts";

const PROBES = "./tests/system/probes";

const SERVERS = [
  ...Object.entries(EVERY_SERVER).map(([name, launch]) =>
    [name, launch, `${PROBES}/service.ts`] as const
  ),
  ["Hono", launchers["deno serve"], `${PROBES}/service_in_hono.ts`],
  ["Express", script(tool("node")), `${PROBES}/service_in_express.ts`],
] as const;

/** Starts a stream, and reads only if told to. */
function open({ hostname, port }: URL, route: string) {
  const socket = connect(Number(port), hostname).on("error", () => {});
  socket.write(
    `POST /api/${route} HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/vnd.variantvector\r\nContent-Length: 0\r\n\r\n`,
  );
  return socket;
}

async function check(name: string, url: URL) {
  assertEquals(await callTheLab(`${url}api`), [], name);
  const state = async () => unwrap(await client(lab, `${url}api`).state());

  const lengthOf = async (path: string) =>
    /content-length: (\d+)/.exec(
      (await rawExchange(url, `HEAD /api/${path}`)).head,
    )?.[1];
  assertEquals(await lengthOf("double?json=500") ?? "4", "4", name);
  // Hono takes away the empty body that keeps Deno from saying 0.
  if (name !== "Hono") {
    assertEquals(await lengthOf("count?json=1"), undefined, name);
  }

  const slow = open(url, "flood");
  await until(
    async () => (await state()).flooding === 1,
    `${name}: the stream starts`,
  );
  await sleep(1000);
  assertLess(
    (await state()).flooded!,
    500,
    `${name}: a slow reader holds the generator back`,
  );
  slow.destroy();
  await until(
    async () => (await state()).flooding === 0,
    `${name}: a reader that leaves frees the generator`,
  );

  let received = "";
  const quiet = open(url, "quiet").on(
    "data",
    (data) => received += data.toString("latin1"),
  );
  await until(
    () => received.includes("\x01\x00\x03"),
    `${name}: a quiet stream has a heartbeat`,
  );
  quiet.destroy();
  await until(
    async () => (await state()).quiet === 0,
    `${name}: a reader that leaves frees a quiet generator`,
  );
}

describe("a service", () => {
  // All at once, since each waits for heartbeats.
  it("answers, streams with backpressure and frees its generators on every server", async () => {
    const outcomes = await Promise.allSettled(
      SERVERS.map(([name, launch, module]) =>
        withServer(launch, module, (url) => check(name, url))
      ),
    );
    assertEquals(
      outcomes.flatMap((outcome) =>
        outcome.status === "rejected" ? `${outcome.reason}` : []
      ),
      [],
    );
  });
});

describe("the shop example", () => {
  for (
    const [module, launch] of [["shop/server.ts", launchers.Bun], [
      "recipes/hono.ts",
      launchers.workerd,
    ], ["recipes/express.ts", script(tool("node"))]] as const
  ) {
    it(`serves its client from ${module}, through nginx`, () =>
      withServer(
        launch,
        `./examples/${module}`,
        (server) =>
          withNginx(server, async (url) => {
            const lines: string[] = [];
            await goShopping(`${url}api`, (line) => lines.push(line));
            assertEquals(lines, [
              "A page: Green tea, Oolong, Teapot",
              "A page: Cup",
              "Oolong now costs 600 cents",
              "Only 0 left",
              "The order is packed",
              "The order is shipped",
              "The order is delivered",
            ]);
          }),
      ));
  }
});
