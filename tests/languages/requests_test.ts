// Requests that no client of ours would send get the same reply from the Go handler as from `serve`.

import { assert, assertEquals, assertLess } from "@std/assert";
import fc from "fast-check";
import { Buffer } from "node:buffer";
import { type IncomingMessage, request } from "node:http";
import { gzipSync } from "node:zlib";
import { unwrap } from "../../mod.ts";
import { MEDIA_TYPE } from "../../src/edge/mod.ts";
import { toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { damage, edits, seeded } from "../support/arbitraries.ts";
import { fromHex } from "../support/hex.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { plainPack } from "../support/plain_codec.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { valuesOf } from "../support/values.ts";
import { AnyKind, serverOf } from "./service/api.ts";
import { buildProgram, listen, start } from "./service/sites.ts";

type Fields = Record<string, string>;
type Sent = [target: string, headers?: Fields, body?: Uint8Array | string];

const BINARY = { "content-type": MEDIA_TYPE };
const JSON_TYPE = { "content-type": "application/json" };
const CHUNKED = { ...BINARY, "transfer-encoding": "chunked" };
const ADA = { authorization: "ada" };

const m = (...vector: (number | string)[]) =>
  `m=${Buffer.from(plainPack(vector)).toString("base64url")}`;

const COMPARED =
  "content-type cache-control cdn-cache-control etag allow accept accept-encoding x-guard x-route x-accel-buffering"
    .split(" ");

async function send(url: string, [target, headers = {}, body]: Sent) {
  const [method, path] = target.split(" ");
  const { port, hostname } = new URL(url);
  const bytes = body === undefined ? undefined : Buffer.from(body);
  const length = bytes && !headers["transfer-encoding"] &&
    { "content-length": `${bytes.length}` };
  const reply = await new Promise<IncomingMessage>((got, failed) =>
    request({
      port,
      hostname,
      method,
      path: `/api/${path}`,
      headers: { ...length, ...headers },
    }, got)
      .on("error", failed).end(bytes)
  );
  const content = Buffer.concat(await Array.fromAsync(reply));
  const type = reply.headers["content-type"] ?? "";
  assert(!content.includes("secret"));
  const problem = type.includes("problem") && content.length > 0 &&
    JSON.parse(`${content}`);
  return {
    status: reply.statusCode,
    kind: problem ? problem.kind : undefined,
    headers: COMPARED.map((name) => reply.headers[name]),
    vary:
      reply.headers.vary?.split(", ").filter((name) =>
        name !== "Accept-Encoding"
      ).sort() ?? [],
    length: method === "HEAD" && type === MEDIA_TYPE &&
      reply.headers["content-length"],
    content: problem
      ? [
        problem.status,
        problem.data,
        problem.bytes,
        problem.kind === "notFound" && problem.detail,
      ]
      : content.toString("latin1"),
  };
}

/** Each has the status and kind that a server with JSON gives. */
const REQUESTS: [Sent, number, string?][] = [
  [[`GET get?${m(1)}`], 200],
  [[`HEAD get?x=1&${m(1)}`], 200],
  [[`HEAD get?${m(0)}`], 404],
  [[`GET get?${m(0)}`], 404, "notFound"],
  [[`GET get?${m(2)}`], 410, "gone"],
  [[`GET get?${m(3)}`], 500, "internal-error"],
  [["GET get?json=%7B%22id%22:+1%7D"], 200],
  [["GET %24open?m"], 200],
  [["GET %24open"], 200],
  [[
    "POST get",
    { ...BINARY, accept: "application/octet-stream" },
    plainPack([1]),
  ], 200],
  [[
    "POST watch",
    { ...BINARY, accept: "application/octet-stream" },
    plainPack([1, 0]),
  ], 200],
  [[`GET get?${m(1)}`, { accept: "application/octet-stream" }], 200],
  [
    [
      "POST small",
      { ...BINARY, "content-encoding": "gzip" },
      gzipSync("a".repeat(99), { level: 0 }),
    ],
    415,
    "unsupported-media-type",
  ],
  [[`HEAD watch?${m(1, 5)}`], 200],
  [[`GET watch?${m(2, 0)}`], 200],
  [[`GET watch?${m(1, 4)}`], 200],
  [["POST watch", JSON_TYPE, '{"count":1,"last":"quiet"}'], 200],
  [[
    "POST ping",
    { "content-type": "Application/Octet-Stream; a=b" },
    "ignored",
  ], 204],

  ...[
    "",
    "x=1",
    "m=A",
    "m=AQ==",
    "m=A+A",
    "m=AA&m=AA",
    "m=AA&json=1",
    "json=%",
    "json=%ff",
  ].map((query): [Sent, number, string] => [
    [`GET get?${query}`],
    400,
    "invalid-query",
  ]),
  ...[
    "",
    "Ping",
    "ping/",
    "/ping",
    "%70ing",
    "me",
    "me/",
    "me.name",
    "me%2Fname",
    "name",
    "constructor",
  ].map((path): [Sent, number, string] => [
    [`POST ${path}`, { ...BINARY, ...ADA }, ""],
    404,
    "unknown-route",
  ]),
  ...["GET ping?m=", "PUT get", "OPTIONS me/name", "DELETE me/cached"].map((
    target,
  ): [Sent, number, string] => [
    [target],
    405,
    "method-not-allowed",
  ]),
  [["POST ping", {}, ""], 415, "unsupported-media-type"],
  [
    ["POST me/name", { "content-type": "text/plain" }, "a"],
    415,
    "unsupported-media-type",
  ],
  [
    [
      "POST get",
      { ...BINARY, "content-encoding": "gzip" },
      gzipSync(plainPack([1])),
    ],
    415,
    "unsupported-media-type",
  ],
  [
    ["POST get", { ...BINARY, "content-encoding": "gzip" }, plainPack([1])],
    200,
  ],
  [
    ["POST get", { ...BINARY, "content-encoding": "gzip" }, plainPack(["a"])],
    400,
    "type-mismatch",
  ],
  [["POST me/cached", BINARY, new Uint8Array(900_000)], 401, "unauthorized"],

  [["POST echo", BINARY, plainPack([1, "a", "secret"])], 200],
  [["POST stored", BINARY, ""], 200],
  [["POST stored", JSON_TYPE, ""], 200],
  [["POST patch", JSON_TYPE, "{}"], 204],
  [["POST patch", JSON_TYPE, '{"nick":null}'], 400, "type-mismatch"],

  [["POST get", BINARY, ""], 400, "truncated"],
  [["POST get", BINARY, fromHex("01 00 01 00")], 400, "trailing-bytes"],
  [["POST small", BINARY, fromHex("01 01 1d")], 400, "truncated"],
  [["POST small", BINARY, fromHex("01 01 1e")], 413, "limit-exceeded"],
  [
    ["POST upload", BINARY, fromHex("01 02 f0 ff ff ff ff")],
    413,
    "limit-exceeded",
  ],
  [["POST small", CHUNKED, plainPack(["x".repeat(29)])], 200],
  [["POST small", CHUNKED, plainPack(["x".repeat(30)])], 413, "limit-exceeded"],
  [
    ["POST small", CHUNKED, plainPack([1, "x".repeat(99)])],
    400,
    "type-mismatch",
  ],
  [["POST small", CHUNKED, new Uint8Array(99)], 400, "trailing-bytes"],

  [["POST get", JSON_TYPE, '\ufeff{"id":1,"other":1e999}'], 200],
  [["POST get", JSON_TYPE, '{"id":1}x'], 400, "invalid-value"],
  [["POST get", JSON_TYPE, fromHex("22 ff 22")], 400, "invalid-utf8"],
  [["POST get", JSON_TYPE, '{"id":null}'], 400, "missing-field"],
  [["POST get", JSON_TYPE, '{"id":1e999}'], 400, "out-of-range"],
  [
    ["POST get", JSON_TYPE, '{"id":1,"padding":"\\ud800"}'],
    400,
    "invalid-string",
  ],
  [["POST get", JSON_TYPE, "[".repeat(99)], 413, "limit-exceeded"],
  [["POST small", JSON_TYPE, '["","","","",""]'], 413, "limit-exceeded"],
  ...[
    "application/json",
    "*/*",
    `${MEDIA_TYPE};q=0`,
    "application/*, application/json;q=0.5",
    "text/html",
    'a;b=",application/json,"',
    "application/json, */*",
    "application/octet-stream;q=.9, application/json;q=.9",
  ]
    .flatMap((accept): [Sent, number][] => [
      [["POST get", { ...BINARY, accept }, plainPack([1])], 200],
      [["POST get", { ...JSON_TYPE, accept }, '{"id":1}'], 200],
      [["POST me/watch", { ...BINARY, ...ADA, accept }, ""], 200],
    ]),

  ...[
    "",
    "max-age=9",
    "public, max-age=9",
    "public, max-age=9, immutable",
    "S-MaxAge=9",
    "no-store",
    'private="a, b", no-cache',
  ].flatMap((control) =>
    ["cached", "me/cached"].flatMap((path): [Sent, number][] => [
      [[`GET ${path}?${m(control)}`, ADA], 200],
      [[`HEAD ${path}?${m(control)}`, {
        ...ADA,
        "if-none-match": '"a,b", W/"one"',
      }], 304],
      [[
        `POST ${path}`,
        { ...ADA, ...BINARY, "if-none-match": "*" },
        plainPack([control]),
      ], 200],
    ])
  ),
  [
    [`GET me/cached?${m("public")}`, { "if-none-match": "*" }],
    401,
    "unauthorized",
  ],
];

const damaged = fc.sample(
  fc.tuple(valuesOf(AnyKind), edits, jsonEdits),
  seeded(400),
)
  .flatMap(([value, changes, jsonChanges]): Sent[] => [
    [
      "POST take",
      BINARY,
      damage(unwrap(s.encode(AnyKind, value)), changes),
    ],
    [
      "POST small",
      CHUNKED,
      damage(plainPack(["abcdefghij", "klmnopqrst", "uvwxy"]), changes),
    ],
    [
      "POST take",
      JSON_TYPE,
      JSON.stringify(
        damageJson(
          unwrap(toJson(AnyKind, value)),
          jsonChanges.slice(0, 1),
        ),
      ) ?? "",
    ],
  ]).filter(([, , body]) => !/\\ud[89a-f]/.test(`${body}`));

for (const json of [true, false]) {
  Deno.test(`a Go handler ${json ? "with" : "without"} JSON`, (t) =>
    inScratchFolder(async (folder) => {
      const go = start(buildProgram(folder, json), "serve");
      const ts = listen(serverOf(json));
      const urls = [ts.url, await go.firstLine];
      async function alike(sent: Sent) {
        const [expected, actual] = await Promise.all(
          urls.map((url) => send(url, sent)),
        );
        assertEquals([actual, sent], [expected, sent]);
        return actual!;
      }

      await t.step("answers odd requests as serve does", async () => {
        await Promise.all(REQUESTS.map(async ([sent, status, kind]) => {
          const reply = await alike(sent);
          if (json) {
            assertEquals([reply.status, reply.kind, sent], [
              status,
              kind,
              sent,
            ]);
          }
        }));
      });

      await t.step("answers damaged input as serve does", async () => {
        const kinds = new Set();
        for (const sent of damaged) kinds.add((await alike(sent)).kind);
        assertLess(7, kinds.size);
      });
      await Promise.all([go.end(), ts.end()]);
    }));
}
