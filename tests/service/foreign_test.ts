import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  client,
  jsonClient,
  openApi,
  serve,
  service,
} from "../../src/service/mod.ts";
import { Body, Message, packed } from "../support/foreign.ts";
import { errorOf } from "../support/results.ts";

const agents = service({
  echo: {
    method: "GET",
    input: Message,
    output: Body,
    errors: { old: { status: 409, data: s.array(s.variant) } },
  },
  twice: { input: s.byteString, stream: s.byteString },
});

const body: s.Infer<typeof Body> = {
  type: "event",
  level: "info",
  args: [2n ** 60n, Uint8Array.of(1)],
  crc: 5,
};

describe("a service with layouts of another program", () => {
  const handlers = [agents, compile(agents)].map((definition) =>
    serve(definition, { exact: true }, {
      echo: ({ version, body }, { fail }) =>
        version === 1 ? body : fail("old", [version]),
      async *twice(text) {
        yield* [text, text.toReversed()];
      },
    })
  );

  it("takes, gives, streams and fails with them, in binary and in JSON", async () => {
    for (const handle of handlers) {
      for (const connect of [client, jsonClient]) {
        const api = connect(agents, "http://localhost/", {
          fetch: (url, init) => handle(new Request(url, init)),
        });
        assertEquals(unwrap(await api.echo({ version: 1, body })), body);
        const error = errorOf(await api.echo({ version: 0, body }));
        assertEquals(error.kind === "old" && error.data, [0n]);
        const items = [];
        for await (const item of api.twice(Uint8Array.of(0xff, 1))) {
          items.push(unwrap(item));
        }
        assertEquals(items, [Uint8Array.of(0xff, 1), Uint8Array.of(1, 0xff)]);
      }
    }
  });

  it("refuses an extra element under exact", async () => {
    const request = {
      method: "POST",
      headers: { "content-type": MEDIA_TYPE },
      body: packed(1, 7, 20, 0, 5, 6),
    };
    const response = await handlers[0]!(
      new Request("http://localhost/echo", request),
    );
    const { path, offset } = await response.json();
    assertEquals([response.status, path, offset], [400, ["body"], 11]);
  });

  it("names each case in OpenAPI", () => {
    const text = JSON.stringify(
      openApi(agents, { title: "Agents", version: "1" }),
    );
    assertEquals([
      ...new Set(text.match(/(?<="const":")(login|metrics|event)/g)),
    ], ["login", "metrics", "event"]);
  });
});
