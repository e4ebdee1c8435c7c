// The protocol's bytes and statuses, from requests that share no code with the client.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { fromHex, toHex } from "../support/hex.ts";
import lab, { labAt } from "../system/probes/service.ts";

const BINARY = "application/vnd.variantvector";
const JSON_TYPE = "application/json";

const send = (path: string, init?: RequestInit) =>
  lab.fetch(new Request(`http://localhost/api/${path}`, init));
const post = (path: string, type: string, body: BodyInit = "", headers = {}) =>
  send(path, {
    method: "POST",
    body,
    headers: { "content-type": type, ...headers },
  });

async function summary(pending: Promise<Response>): Promise<string> {
  const response = await pending;
  const type = response.headers.get("content-type") ?? "";
  const body = type.includes("problem")
    ? (await response.json()).kind
    : type.includes("json")
    ? await response.text()
    : toHex(new Uint8Array(await response.arrayBuffer()));
  return [response.status, type, body].join(" ").trim();
}

const problem = (status: number, kind: string) =>
  `${status} application/problem+json ${kind}`;
const counter = async (name: string) =>
  (await (await post("state", JSON_TYPE)).json())[name] ?? 0;

describe("the service protocol", () => {
  it("takes a POST or a marked GET, in either form", async () => {
    for (
      const [response, expected] of [
        [post("double", BINARY, fromHex("01 0015")), `200 ${BINARY} 01002a`],
        [post("double", JSON_TYPE, "21"), `200 ${JSON_TYPE} 42`],
        [
          post("double", JSON_TYPE, "21", { accept: BINARY }),
          `200 ${BINARY} 01002a`,
        ],
        [
          send("double?m=AQAV", { headers: { accept: JSON_TYPE } }),
          `200 ${BINARY} 01002a`,
        ],
        [send("double?v=2&json=21"), `200 ${JSON_TYPE} 42`],
        [send("double?json=21", { method: "HEAD" }), `200 ${JSON_TYPE}`],
        [post("nothing", BINARY), "204"],
        [send("double?m=AQAV&json=21"), problem(400, "invalid-query")],
        [send("double?m=AQA="), problem(400, "invalid-query")],
        [send("double?json=%ff"), problem(400, "invalid-query")],
        [send("double"), problem(400, "invalid-query")],
        [send("double?m=AQ"), problem(400, "truncated")],
        [send(`double?json=${"[".repeat(99)}`), problem(413, "limit-exceeded")],
      ] as const
    ) assertEquals(await summary(response), expected);
  });

  it("runs nothing for another path, a wrong method, a form or a preflight", async () => {
    const before = await counter("contexts");
    for (
      const path of [
        "constructor",
        "__proto__",
        "double/",
        "",
        "../double",
        "Double",
      ]
    ) {
      assertEquals(
        await summary(post(path, BINARY)),
        problem(404, "unknown-route"),
        path,
      );
    }
    for (
      const [path, method, allow] of [["nothing?m=", "GET", "POST"], [
        "double",
        "PUT",
        "GET, HEAD, POST",
      ], ["nothing", "OPTIONS", "POST"]] as const
    ) {
      const response = send(path, { method });
      assertEquals([
        (await response).headers.get("allow"),
        await summary(response),
      ], [allow, problem(405, "method-not-allowed")]);
    }
    for (
      const type of [
        "text/plain",
        "application/x-www-form-urlencoded",
        "multipart/form-data",
      ]
    ) {
      assertEquals(
        await summary(post("nothing", type)),
        problem(415, "unsupported-media-type"),
      );
    }
    assertEquals(
      await summary(
        send("nothing", {
          method: "OPTIONS",
          headers: {
            "origin": "https://app.example",
            "access-control-request-method": "POST",
          },
        }),
      ),
      "204",
    );
    assertEquals(await counter("contexts"), before + 1);
  });

  it("gives a declared error's data twice, and of a crash nothing", async () => {
    const busy = await post("busy", BINARY);
    assertEquals([busy.headers.get("retry-after"), await busy.json()], ["7", {
      type: "about:blank",
      title: "Too Many Requests",
      status: 429,
      kind: "busy",
      detail: "busy",
      data: { left: "9223372036854775808" },
      bytes: "AQD/gAAAAAAAAAA=",
    }]);
    const errors = await counter("errors");
    for (const throws of ["true", "false"]) {
      const crash = await post("crash", JSON_TYPE, throws);
      assertEquals(crash.status, 500);
      assert(!/secret|-1/.test([...crash.headers] + await crash.text()));
    }
    assertEquals(await counter("errors"), errors + 2);
  });

  it("streams frames, and ends with one", async () => {
    assertEquals(
      await summary(send("count?m=AQAC")),
      `200 ${BINARY}.stream 0200000203010000` + "0200000203010001" + "010001",
    );
    assertEquals(
      await summary(post("count", JSON_TYPE, "1")),
      '200 application/jsonl {"value":0}\n{"end":true}',
    );
    assertEquals(
      await summary(send("count?json=9", { method: "HEAD" })),
      "200 application/jsonl",
    );
    const text =
      '{"type":"about:blank","status":416,"kind":"tooFar","detail":"tooFar","data":3,"bytes":"AQAD"}';
    assert(
      (await summary(send("count?json=9"))).endsWith(
        `{"value":2}\n{"error":${text}}`,
      ),
    );
    assert(
      (await summary(send("count?m=AQAJ"))).endsWith(
        `020002015d${toHex(new TextEncoder().encode(text))}`,
      ),
    );
  });

  it("is not stored unless the route says so", async () => {
    const controls = await Promise.all(
      ["double?json=1", "unknown", "double?m=", "count?json=0", "cached?m="]
        .map(async (path) => (await send(path)).headers.get("cache-control")),
    );
    assertEquals(controls, [
      "no-store",
      "no-store",
      "no-store",
      "no-store",
      "private, max-age=60",
    ]);
  });

  it("marks every reply for the origins that may call", async () => {
    const marks = ({ headers }: Response) =>
      ["allow-origin", "allow-credentials", "expose-headers"].map((name) =>
        headers.get(`access-control-${name}`)
      );
    for (
      const [path, type] of [
        ["double", JSON_TYPE],
        ["unknown", BINARY],
        ["nothing", BINARY],
        ["nothing", "text/plain"],
        ["double", BINARY],
        ["crash", JSON_TYPE],
      ] as const
    ) {
      const [known, other] = await Promise.all(
        ["https://app.example", "https://app.example.evil"].map((origin) =>
          post(path, type, path === "crash" ? "true" : "1", { origin })
        ),
      );
      assertEquals([marks(known!), marks(other!)], [[
        "https://app.example",
        "true",
        "Retry-After",
      ], [null, null, null]]);
      assert(
        [known!, other!].every(({ headers }) =>
          /\bOrigin\b/.test(headers.get("vary")!)
        ),
      );
    }
    const headers = {
      "origin": "null",
      "access-control-request-method": "POST",
      "access-control-request-headers": 'content-type, "a;b", x-id',
    };
    const preflight = await labAt("*")(
      new Request("http://localhost/api/double", {
        method: "OPTIONS",
        headers,
      }),
    );
    assertEquals([
      ...marks(preflight),
      preflight.headers.get("access-control-allow-headers"),
    ], ["*", null, "Retry-After", "content-type, x-id"]);
  });
});
