// What 93b3d39 released. The JSON files hold what it gave.

import { assertEquals } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import { compile } from "@nir3x/variantvector/compile";
import {
  compare,
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";
import { fromHex, toHex } from "../../support/hex.ts";
import description from "./description.json" with { type: "json" };
import {
  handle,
  record,
  type Recorded,
  replyOf,
  requestOf,
  resultsOf,
} from "./exchanges.ts";
import graphs from "./graphs.json" with { type: "json" };
import mapping from "./mapping.json" with { type: "json" };
import protocol from "./protocol.json" with { type: "json" };
import { subjects } from "./schemas.ts";
import { VALUES } from "./values.ts";

const exchanges = Object.entries(protocol) as [
  string,
  { request: Recorded; reply: Recorded; results?: unknown },
][];

/** Headers may be added, and the wording of a problem may change. */
const gistOf = ({ line, headers, body }: Recorded, names: object) => ({
  line,
  headers: Object.keys(names).map((name) => `${name}: ${headers[name]}`),
  body: body.replace(/"detail":"(\\.|[^"])*"/, ""),
});

suite("the release 93b3d39", () => {
  it("gives and reads the same bytes and JSON for graphs and open unions", () => {
    for (const [name, { hex, json }] of Object.entries(mapping)) {
      const [plain, value] = VALUES[name]!;
      for (const schema of [plain, compile(plain)]) {
        // The same bytes show the same sharing, which no deep comparison does.
        for (
          const each of [
            value,
            unwrap(s.decode(schema, fromHex(hex))),
            unwrap(fromJson(schema, json)),
          ] as never[]
        ) {
          assertEquals(toHex(unwrap(s.encode(schema, each))), hex, name);
          assertEquals<unknown>(unwrap(toJson(schema, each)), json, name);
        }
      }
    }
    assertEquals(
      unwrap(
        s.fromVector(subjects.Event, [9, "newer"], { keepUnknown: false }),
      ),
      {
        type: "other",
        count: 7,
      },
    );
  });

  it("writes the same text in description format 2, and opens it whole", () => {
    const text = JSON.stringify(description);
    // Only the fields of a partial are marked now.
    assertEquals(
      JSON.stringify({ ...describe(subjects), version: 2 }).replaceAll(
        ',"refusesNull":true',
        "",
      ),
      text,
    );
    assertEquals(
      compare(JSON.parse(text), describe(subjects), { json: false }),
      [],
    );
    const rebuilt = unwrap(fromDescription(JSON.parse(text)));
    assertEquals(
      unwrap(s.decode(rebuilt["notes.get.output"]!, fromHex(mapping.note.hex))),
      VALUES.note![1],
    );
  });

  it("opens its descriptions of graphs, as their tables", () => {
    const { Folders } = unwrap(fromDescription(graphs));
    assertEquals(
      unwrap(s.decode(Folders!, fromHex(mapping.cycles.hex))),
      mapping.cycles.json,
    );
  });

  it("answers its recorded requests as it did", async () => {
    for (const [name, { request, reply }] of exchanges) {
      const given = await record(await handle(requestOf(request)));
      assertEquals(
        gistOf(given, reply.headers),
        gistOf(reply, reply.headers),
        name,
      );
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
      assertEquals(
        [gistOf(sent, request.headers), given],
        [gistOf(request, request.headers), results],
        name,
      );
    }
  });
});
