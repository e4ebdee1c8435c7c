// What eb0f436 released. The JSON files hold what it gave.

import { assertEquals } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import {
  compare,
  describe,
  fromDescription,
} from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";
import { fromHex } from "../../support/hex.ts";
import {
  record,
  type Recorded,
  replyOf,
  requestOf,
} from "../93b3d39/exchanges.ts";
import description from "./description.json" with { type: "json" };
import { handle, resultsOf } from "./exchanges.ts";
import protocol from "./protocol.json" with { type: "json" };
import { subjects } from "./schemas.ts";

const exchanges = Object.entries(protocol) as [
  string,
  { request: Recorded; reply: Recorded; results?: unknown },
][];

/** Headers may be added, and the wording of a problem may change. */
function assertAlike(given: Recorded, recorded: Recorded, name: string) {
  const [actual, expected] = [given, recorded].map((each) => [
    each.line,
    Object.keys(recorded.headers).map((name) => each.headers[name]),
    each.body.replace(/"detail":"(\\.|[^"])*"/, ""),
  ]);
  assertEquals(actual, expected, name);
}

suite("the release eb0f436", () => {
  it("writes the same text in description format 3, and opens it whole", () => {
    const text = JSON.stringify(description);
    assertEquals(JSON.stringify(describe(subjects)), text);
    assertEquals(compare(JSON.parse(text), describe(subjects)), []);
    const rebuilt = unwrap(fromDescription(JSON.parse(text)));
    const bytes = fromHex(protocol["binary graph"].reply.body);
    assertEquals(unwrap(s.decode(rebuilt["club.rings.turn.output"]!, bytes)), [
      { name: "b", next: 1 },
      { name: "a", next: 0 },
    ]);
  });

  it("answers its recorded requests as it did", async () => {
    for (const [name, { request, reply }] of exchanges) {
      assertAlike(await record(await handle(requestOf(request))), reply, name);
    }
  });

  it("sends the same requests, and makes the same of its recorded replies", async () => {
    for (const [name, { request, reply, results }] of exchanges) {
      if (!results) continue;
      let sent!: Recorded;
      const given = await resultsOf(name, {
        async fetch(url, init) {
          sent = await record(new Request(url, init));
          return replyOf(reply);
        },
      });
      assertAlike(sent, request, name);
      assertEquals(given, results, name);
    }
  });
});
