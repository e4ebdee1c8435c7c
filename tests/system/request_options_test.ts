// trustLength and compress, on real servers.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { request } from "node:http";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { MEDIA_TYPE } from "../../src/edge/mod.ts";
import { plainPack } from "../support/plain_codec.ts";
import { settle } from "../support/streams.ts";
import { Connection } from "./connection.ts";
import { EVERY_SERVER, withServer } from "./servers.ts";

const MODULE = "./tests/system/probes/trusting.ts";
const TYPED = `Content-Type: ${MEDIA_TYPE}\r\n`;
const LONG = plainPack(["x".repeat(100_000)]);

const statusOf = async (reply: Promise<string>) => (await reply).split(" ")[0];

const SENDERS: Record<string, (to: Connection) => Promise<unknown>> = {
  async "declares less than it sends"(to) {
    await to.start("/", 9, TYPED).send(LONG.subarray(0, 99));
    assert(["400", "closed"].includes(`${await statusOf(to.reply())}`));
  },
  async "stalls"(to) {
    await to.start("/", LONG.length, TYPED).send(LONG.subarray(0, 99));
    assertEquals(await statusOf(to.reply()), "408");
  },
  async "leaves"(to) {
    await to.start("/", LONG.length, TYPED).send(LONG.subarray(0, 50_000));
    await settle();
  },
  async "declares too much"(to) {
    await to.start("/", 9e6, TYPED).send(LONG.subarray(0, 99));
    assertEquals(await statusOf(to.reply()), "413");
  },
  "sends what is no message": async (to) =>
    assertEquals(
      await statusOf(to.post("/", new Uint8Array(99).fill(9), TYPED)),
      "400",
    ),
};

/** `fetch` would inflate the reply. */
function postRaw(url: URL, headers: Record<string, string>, body: Uint8Array) {
  return new Promise<[string | undefined, Buffer]>((resolve, reject) =>
    request(
      url,
      { method: "POST", headers, agent: false },
      async (reply) =>
        resolve([reply.headers["content-encoding"], await buffer(reply)]),
    ).on("error", reject).end(body)
  );
}

for (const [name, launch] of Object.entries(EVERY_SERVER)) {
  describe(`on ${name}`, () => {
    it("trustLength answers every kind of sender, and outlives it", () =>
      withServer(launch, MODULE, async (url) => {
        for (const [sender, send] of Object.entries(SENDERS)) {
          {
            using connection = new Connection(url);
            await send(connection);
          }
          // All at once, so that replies that shared memory would show.
          await Promise.all(["a", "b", "c", "d"].map(async (letter) => {
            const body = plainPack([letter.repeat(1500)]);
            const reply = await fetch(url, {
              method: "POST",
              headers: { "content-type": MEDIA_TYPE },
              body,
            });
            assertEquals(await reply.bytes(), body, `after one that ${sender}`);
          }));
        }
      }));

    it("compress gzips exactly once, behind Hono's compress too", () =>
      withServer(launch, MODULE, async (url) => {
        const json = Buffer.from(JSON.stringify({ text: "x".repeat(9999) }));
        for (const path of ["/", "/hono"]) {
          for (
            const [type, body] of [[MEDIA_TYPE, Buffer.from(LONG)], [
              "application/json",
              json,
            ]] as const
          ) {
            const post = (allowed: string) =>
              postRaw(new URL(path, url), {
                "content-type": type,
                "accept-encoding": allowed,
              }, body);
            const [encoding, gzipped] = await post("gzip");
            assertEquals([encoding, gunzipSync(gzipped)], ["gzip", body]);
            assertEquals(await post("identity"), [undefined, body]);
          }
        }
      }));
  });
}
