// A service behind a real nginx, and beside a stream that never waits.

import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { pack, unwrap } from "../../mod.ts";
import { call, decodeBody, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, jsonClient } from "../../src/service/mod.ts";
import { errorOf } from "../support/results.ts";
import { withNginx } from "./nginx.ts";
import { proxied } from "./probes/proxied.ts";
import { until } from "./raw_http.ts";
import { EVERY_SERVER, launchers, withServer } from "./servers.ts";

const PROBE = "./tests/system/probes/proxied.ts";

async function checkStreams(url: URL) {
  for (const connect of [client, jsonClient]) {
    const api = connect(proxied, url);
    const seen = [];
    for await (const item of api.ticks(undefined, { timeout: 4000 })) {
      if (seen.push(unwrap(item)) === 3) break;
      unwrap(await api.tick());
    }
    assertEquals(seen, [0, 1, 2]);
  }
}

async function checkRefusals(url: URL) {
  for (
    const [path, status, count, headers] of [
      ["upload", 401, 100, { authorization: "banned" }],
      ["guarded", 401, 20, {}],
      ["tiny", 413, 20, {}],
      ["missing", 404, 20, {}],
      ["upload", 415, 20, { "content-type": "text/plain" }],
      ["nothing", 204, 20, {}],
      ["single", 400, 20, {}],
      ["single", 415, 20, { "content-type": "text/plain" }],
    ] as const
  ) {
    const statuses = [];
    for (let i = 0; i < count; i++) {
      const response = await fetch(`${url}${path}`, {
        method: "POST",
        headers: { "content-type": MEDIA_TYPE, ...headers },
        body: new Uint8Array(i % 2 ? 900_000 : 2 ** 20).fill(9),
      });
      await response.arrayBuffer();
      statuses.push(response.status);
    }
    assertEquals(statuses.filter((each) => each !== status), [], path);
  }
}

describe("behind nginx", () => {
  for (const [name, launch] of Object.entries(EVERY_SERVER)) {
    it(`${name} streams items as they come, and its refusals of large bodies arrive`, () =>
      withServer(launch, PROBE, (server) =>
        withNginx(server, async (url) => {
          await checkStreams(url);
          await checkRefusals(url);
        })));
  }

  it("a cache shares only what is public, and no failure", () =>
    withServer(
      launchers["deno serve"],
      PROBE,
      (server) =>
        withNginx(server, async (url) => {
          const as = (authorization: string) =>
            client(proxied, url, { headers: { authorization } });
          for (
            const [control, second] of [["max-age=60", "bob"], [
              "private, max-age=60",
              "bob",
            ], ["public, max-age=60", "ann"]] as const
          ) {
            assertEquals(
              errorOf(await as("hasty").whoAmI(control)).kind,
              "busy",
            );
            assertEquals([
              unwrap(await as("ann").whoAmI(control)),
              unwrap(await as("bob").whoAmI(control)),
            ], ["ann", second]);
          }
          for (const authorization of ["ann", "bob"]) {
            const profile = await call(
              { method: "GET", output: s.string },
              `${url}profile`,
              undefined,
              { headers: { authorization } },
            );
            assertEquals(unwrap(profile), authorization);
          }
          // A HEAD's empty body must not be kept for the GET.
          const shared = `${url}whoAmI?m=${
            Buffer.from(unwrap(pack(["public, max-age=9"]))).toString(
              "base64url",
            )
          }`;
          await (await fetch(shared, { method: "HEAD" })).arrayBuffer();
          assertEquals(
            unwrap(await decodeBody(s.string, await fetch(shared))),
            "",
          );
          assertEquals(unwrap(await as("ann").mine()), "ann");
          assertEquals(errorOf(await as("").mine()).kind, "unauthorized");
        }, true),
    ));
});

describe("a stream that never waits", () => {
  for (const [name, launch] of Object.entries(EVERY_SERVER)) {
    it(`lets ${name} answer other calls`, () =>
      withServer(launch, PROBE, async (url) => {
        const curl = spawn("curl", [
          "-sN",
          "--noproxy",
          "*",
          "-m",
          "60",
          "--json",
          "1000000000",
          `${url}countDown`,
        ], { stdio: "ignore" });
        const exited = once(curl, "close");
        try {
          const left = async () =>
            unwrap(await client(proxied, url, { timeout: 10_000 }).left());
          await until(async () => await left() > 0, "the stream starts");
          // Counted in items and not in time, so that a busy machine changes nothing.
          const counts: number[] = [];
          for (let i = 0; i < 41; i++) counts.push(await left());
          const steps = counts.slice(1).map((count, i) => counts[i]! - count)
            .sort((a, b) => a - b);
          assertLess(steps[30]!, 20_000);
          await until(
            async () => await left() < counts[0]!,
            "the stream goes on",
          );
          assert(curl.exitCode === null);
        } finally {
          curl.kill();
          await exited;
        }
      }));
  }
});
