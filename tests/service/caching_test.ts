import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import * as s from "../../src/schema/mod.ts";
import { client, jsonClient, serve, service } from "../../src/service/mod.ts";
import { get, postJson, through } from "../support/in_process.ts";
import { boom, errorOf } from "../support/results.ts";

const route = { method: "GET", input: s.string, output: s.string } as const;
const pages = service({
  open: route,
  closed: { ...route, guard: "user" },
  empty: { method: "GET" },
  items: { stream: s.uint },
}, {
  errors: { busy: { status: 429 } },
});

type Fields = Record<string, string>;

/** The routes set `own`. With `shared`, there is a context, which sets that. */
function serverOf(own: Fields, shared?: Fields, options = {}) {
  const set = (headers: Headers, fields: Fields) =>
    Object.entries(fields).forEach(([name, value]) =>
      headers.append(name, value)
    );
  const page = (
    text: string,
    { headers, fail }: { headers: Headers; fail(kind: "busy"): never },
  ) => {
    set(headers, own);
    return text === "busy" ? fail("busy") : text === "boom" ? boom() : text;
  };
  return serve(pages, {
    ...options,
    context: shared &&
      (({ headers }: { headers: Headers }) => set(headers, shared)),
    guards: {
      user: ({ request, allow, fail }) =>
        request.headers.has("x-stranger") ? fail("busy") : allow(),
    },
    onError() {},
  }, {
    open: page as never,
    closed: page as never,
    empty: (_, { headers }) => set(headers, own),
    async *items() {},
  });
}

const pick = ({ headers }: Response, ...names: string[]) =>
  names.map((name) => headers.get(name));

const CDN = {
  "cdn-cache-control": "max-age=9",
  "cloudflare-cdn-cache-control": "max-age=9",
  "surrogate-control": "max-age=9",
  "x-accel-expires": "9",
};
const cdnCount = (response: Response) =>
  pick(response, ...Object.keys(CDN)).filter(Boolean).length;
const WHO = "Authorization, Cookie";

describe("Cache-Control", () => {
  it("is completed on the safe side", async () => {
    // deno-fmt-ignore
    const rows = [
      ["plain", "max-age=60", "private, max-age=60", WHO, 0],
      ["plain", undefined, "no-store", null, 0],
      ["plain", "public, max-age=60", "public, max-age=60", null, 4],
      ["plain", "public, private, max-age=60", "private, max-age=60", WHO, 0],
      ["context", "max-age=60", "private, max-age=60", WHO, 0],
      ["context", "private, max-age=60", "private, max-age=60", WHO, 0],
      ["context", 'Private="a, public", no-cache="b,no-store"', 'private, no-cache="b,no-store"', WHO, 0],
      ["context", "Public, max-age=60", "Public, max-age=60", null, 4],
      ["context", "s-maxage=60", "s-maxage=60", null, 4],
      ["context", "no-store", "no-store", null, 0],
      ["context", undefined, "no-store", null, 0],
      ["guard", "PUBLIC,max-age=60 , S-MaxAge = 9, immutable", "private, max-age=60, immutable", WHO, 0],
      ["guard", "no-store", "no-store", null, 0],
      ["guard", undefined, "no-store", null, 0],
    ] as const;
    for (const [kind, control, ...expected] of rows) {
      const fields = { ...CDN, ...control && { "cache-control": control } };
      const path = `${kind === "guard" ? "closed" : "open"}?json="a"`;
      const servers = [serverOf(fields, kind === "context" ? {} : undefined)];
      if (kind !== "plain" && expected[2] === 0) {
        servers.push(serverOf({}, fields));
      }
      for (const server of servers) {
        const response = await get(server, path);
        assertEquals<unknown>(
          [...pick(response, "cache-control", "vary"), cdnCount(response)],
          expected,
          `${kind} ${control}`,
        );
      }
    }
  });

  it("is private if a cookie is set, or only context said public", async () => {
    const [shared, cookie] = [{ "cache-control": "public, max-age=60" }, {
      "set-cookie": "a=b",
    }];
    for (
      const server of [
        serverOf({ ...shared, ...cookie }),
        serverOf(shared, cookie),
        serverOf({}, shared),
      ]
    ) {
      assertEquals(pick(await get(server, 'open?json="a"'), "cache-control"), [
        "private, max-age=60",
      ]);
    }
  });

  it("is no-store for any failure and any stream, whatever was set", async () => {
    const fields = { ...CDN, "cache-control": "public, max-age=60" };
    const server = serverOf(fields, fields);
    for (
      const pending of [
        get(server, 'open?json="busy"'),
        get(server, 'open?json="boom"'),
        get(server, "open?json=1"),
        get(server, 'closed?json="a"', { headers: { "x-stranger": "1" } }),
        postJson(server, "items"),
      ]
    ) {
      const response = await pending;
      assertEquals([...pick(response, "cache-control"), cdnCount(response)], [
        "no-store",
        0,
      ]);
      await response.text();
    }
  });
});

describe("a reply's headers", () => {
  it("add to the lists that we set", async () => {
    const server = serverOf(
      {
        "cache-control": "max-age=1",
        "vary": "cookie, X-Key",
        "access-control-expose-headers": "ETag",
      },
      { "vary": "X-Team", "access-control-expose-headers": "X-Id" },
      { cors: ["https://app.example"] },
    );
    const response = await get(server, 'open?json="a"', {
      headers: { origin: "https://app.example" },
    });
    assertEquals(pick(response, "vary", "access-control-expose-headers"), [
      "X-Team, cookie, X-Key, Origin, Authorization",
      "X-Id, ETag, Retry-After",
    ]);
  });

  it("of context go with every reply, and a route's only with a success or a declared error", async () => {
    const server = serverOf({ "x-own": "1", "set-cookie": "b=2" }, {
      "x-id": "7",
      "set-cookie": "a=1",
      "content-length": "1",
    });
    for (
      const [path, body, own] of [
        ["open", '"a"', "1"],
        ["open", '"busy"', "1"],
        ["open", '"boom"', null],
        ["open", "{", null],
        ["items", "", null],
      ] as const
    ) {
      const response = await postJson(server, path, body);
      assertEquals([
        ...pick(response, "x-id", "x-own", "content-length"),
        response.headers.getSetCookie(),
      ], [
        "7",
        own,
        null,
        own ? ["a=1", "b=2"] : ["a=1"],
      ]);
      await response.text();
    }
  });

  it("give a declared error its retryAfter", async () => {
    for (const connect of [client, jsonClient]) {
      const error = errorOf(
        await connect(pages, "/", through(serverOf({ "retry-after": "30" })))
          .open("busy"),
      );
      assertEquals([error.kind, error.kind === "busy" && error.retryAfter], [
        "busy",
        "30",
      ]);
    }
  });

  it("have the true length for HEAD", async () => {
    for (
      const path of [
        'open?json="é"',
        "open?m=AQEBYQ",
        'open?json="busy"',
        "missing",
      ]
    ) {
      const server = serverOf({});
      const head = await get(server, path, { method: "HEAD" });
      const { byteLength } = await (await get(server, path)).arrayBuffer();
      assertEquals([...pick(head, "content-length"), await head.text()], [
        `${byteLength}`,
        "",
      ]);
    }
  });
});

describe("If-None-Match", () => {
  const own = { "etag": '"a,b"', "cache-control": "max-age=60" };
  const ask = (
    tags: string,
    path = 'closed?json="a"',
    method = "GET",
    more = {},
  ) =>
    get(serverOf(own, undefined, { compress: true }), path, {
      method,
      headers: { "if-none-match": tags, ...more },
    });

  it("gets 304 with the 200's headers, by weak comparison", async () => {
    for (const tags of ['"a,b"', 'W/"a,b"', '"c" , W/"a,b"', "*"]) {
      for (const method of ["GET", "HEAD"]) {
        const response = await ask(tags, undefined, method);
        assertEquals(
          [
            response.status,
            await response.text(),
            ...pick(response, "etag", "cache-control", "vary", "content-type"),
          ],
          [
            304,
            "",
            '"a,b"',
            "private, max-age=60",
            `Accept-Encoding, ${WHO}`,
            null,
          ],
        );
      }
    }
    assertEquals((await ask('"a,b"', "empty?m=")).status, 304);
  });

  it("changes nothing for another tag, a POST, a failure or a refused caller", async () => {
    const statuses = await Promise.all([
      ask('"a"'),
      ask('"a,b"', "empty", "POST", { "content-type": "application/json" }),
      ask('"a,b"', 'closed?json="busy"'),
      ask('"a,b"', undefined, "GET", { "x-stranger": "1" }),
    ]);
    assertEquals(statuses.map(({ status }) => status), [200, 204, 429, 429]);
  });

  it("meets a weak tag on a compressed reply", async () => {
    const path = `open?json="${"a".repeat(3000)}"`;
    for (
      const [tags, ...expected] of [['"c"', 200, "gzip"], [
        'W/"a,b"',
        304,
        null,
      ]] as const
    ) {
      const response = await ask(tags, path, "GET", {
        "accept-encoding": "gzip",
      });
      assertEquals([
        response.status,
        ...pick(response, "content-encoding", "etag"),
      ], [...expected, 'W/"a,b"']);
    }
  });
});
