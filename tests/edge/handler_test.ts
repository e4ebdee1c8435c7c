import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import {
  brotliCompressSync,
  deflateSync,
  gunzipSync,
  gzipSync,
} from "node:zlib";
import { unwrap } from "../../mod.ts";
import {
  encodeResponse,
  handler,
  type HandlerOptions,
  MEDIA_TYPE,
} from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { fromHex } from "../support/hex.ts";
import { boom, errorOf } from "../support/results.ts";
import { cut, settle, streamOf } from "../support/streams.ts";

const JSON_TYPE = "application/json";
const Note = s.record({ id: s.u64, tags: s.array(s.string) });
const route = { input: Note, output: Note };
const NOTE = unwrap(s.encode(Note, { id: 7n, tags: ["a"] }));
const NO_STORE = ["cache-control", "no-store"];
const TEXT = '{"id":"7","tags":["a"]}';

function request(
  body: BodyInit | null,
  type: string | null = MEDIA_TYPE,
  accept?: string,
) {
  const headers = {
    ...type && { "content-type": type },
    ...accept && { accept },
  };
  return new Request(
    "http://localhost/",
    { method: "POST", body, headers, duplex: "half" } as RequestInit,
  );
}

const echo = handler(route, (note) => note, { json: true });

async function problemFor(
  sent: Request,
  options?: HandlerOptions,
  input: s.Schema<unknown, never> = Note,
) {
  const response = await handler({ input }, boom, { json: true, ...options })(
    sent,
  );
  assertEquals(
    response.headers.get("content-type"),
    "application/problem+json",
  );
  const problem = await response.json();
  assertEquals(problem.status, response.status);
  return problem;
}

/** Compiles only if the platform takes a handler as it stands, and types its further argument. */
export const serveOnDeno = () => [
  Deno.serve(echo),
  Deno.serve(
    handler({ output: s.uint }, (_, __, info) => info.remoteAddr.port),
  ),
];

describe("handler", () => {
  it("passes the value, the request and further arguments on", async () => {
    const sent = request(NOTE);
    const serve = handler(
      route,
      ({ id, tags }, given, env: { tag: string }) => {
        assert(given === sent);
        return Promise.resolve({ id: id + 1n, tags: [...tags, env.tag] });
      },
    );
    const response = await serve(sent, { tag: "b" });
    assertEquals([...response.headers], [NO_STORE, [
      "content-type",
      MEDIA_TYPE,
    ]]);
    assertEquals(unwrap(s.decode(Note, await response.arrayBuffer())), {
      id: 8n,
      tags: ["a", "b"],
    });
  });

  it("reads no body without input, sends none without output, and lets respond answer for itself", async () => {
    const sent = request("ignored");
    assertEquals([(await handler({}, () => {})(sent)).status, sent.bodyUsed], [
      204,
      false,
    ]);
    const own = unwrap(
      encodeResponse(s.uint, 1, { status: 201, headers: { etag: "a" } }),
    );
    assert(await handler(route, () => own)(request(NOTE)) === own);
    assertEquals([...own.headers], [["content-type", MEDIA_TYPE], [
      "etag",
      "a",
    ]]);
    assertEquals(
      errorOf(encodeResponse(s.uint, 1, { status: 0 })).kind,
      "invalid-input",
    );
  });

  it("rejects if respond throws or its value does not fit", async () => {
    await assertRejects(
      () => handler(route, boom)(request(NOTE)),
      Error,
      "boom",
    );
    for (const accept of [MEDIA_TYPE, JSON_TYPE]) {
      // @ts-expect-error: id is a bigint.
      const serve = handler(route, () => ({ id: 1, tags: [] }), { json: true });
      await assertRejects(
        () => serve(request(NOTE, MEDIA_TYPE, accept)),
        Error,
        "Cannot encode id",
      );
    }
  });

  it("takes only its own media types, in any case and with parameters", async () => {
    const strict = handler(route, (note) => note);
    for (
      const type of [
        "application/octet-stream",
        "Application/VND.VariantVector ; v=1",
      ]
    ) {
      assertEquals((await strict(request(NOTE, type))).status, 200);
    }
    for (
      const type of [
        null,
        JSON_TYPE,
        "text/plain",
        `text/plain; x=${MEDIA_TYPE}`,
        `${MEDIA_TYPE}x`,
        "multipart/form-data",
      ]
    ) {
      assertEquals((await strict(request(NOTE, type))).status, 415, `${type}`);
    }
  });

  it("answers in JSON when Accept prefers it, or does not mind and JSON came in", async () => {
    const cases: [string | undefined, boolean | undefined][] = [
      [undefined, undefined],
      ["*/*", undefined],
      ["text/html, application/*;q=0.5", undefined],
      [`${JSON_TYPE}, ${MEDIA_TYPE}`, undefined],
      [`text/html;x="a,${JSON_TYPE}"`, undefined],
      ["APPLICATION/JSON; charset=utf-8", true],
      [`${JSON_TYPE}, text/plain, */*`, true],
      [`${MEDIA_TYPE};q=0.4, ${JSON_TYPE};Q=0.5`, true],
      [`*/*, ${MEDIA_TYPE};q=0`, true],
      [`${JSON_TYPE};q=0, */*`, false],
      [`${JSON_TYPE};q=0.9, application/octet-stream, ${MEDIA_TYPE}`, false],
      [MEDIA_TYPE, false],
      [`${JSON_TYPE};q=0`, false],
      [`${MEDIA_TYPE};q=0`, true],
    ];
    for (const [accept, wantsJson] of cases) {
      for (const sendsJson of [true, false]) {
        const response = await echo(
          sendsJson
            ? request(TEXT, JSON_TYPE, accept)
            : request(NOTE, MEDIA_TYPE, accept),
        );
        const inJson = wantsJson ?? sendsJson;
        assertEquals([...response.headers], [NO_STORE, [
          "content-type",
          inJson ? JSON_TYPE : MEDIA_TYPE,
        ], [
          "vary",
          wantsJson === undefined ? "Accept, Content-Type" : "Accept",
        ]], accept);
        assertEquals(
          new Uint8Array(await response.arrayBuffer()),
          inJson ? new TextEncoder().encode(TEXT) : NOTE,
        );
      }
    }
  });

  it("reads long integers in JSON exactly", async () => {
    const Ids = s.record({
      id: s.u64,
      signed: s.array(s.i64("compact")),
      typed: s.typedArray(BigUint64Array),
      float: s.float("compact"),
      any: s.json,
      text: s.string,
    });
    const serve = handler({ input: Ids, output: Ids }, (ids) => ids, {
      json: true,
    });
    const n = "1790000000123456789";
    const sent =
      `{"id":${n},"signed":[-${n}],"typed":[${n}],"float":${n},"any":{"a":[${
        Number(n)
      }]},"text":"${n}"}`;
    assertEquals(await (await serve(request(sent, JSON_TYPE))).json(), {
      id: n,
      signed: [`-${n}`],
      typed: [n],
      float: Number(n),
      any: { a: [Number(n)] },
      text: n,
    });
    for (
      const [input, text, words] of [
        [s.uint, n, `${n} is beyond`],
        [s.string, n, n],
        [s.json, `{"id":${n}}`, "read the field as a string"],
        [s.json, `[${n}123456789]`, "read the field as a string"],
        [s.u64, "18446744073709551616", "18446744073709551616"],
        [s.u64, `${n}.0`, "send it as a string"],
        [s.dict(s.uint), `{${n} :1}`, "not JSON"],
      ] as const
    ) {
      assertStringIncludes(
        (await problemFor(request(text, JSON_TYPE), {}, input)).detail,
        words,
      );
    }
  });

  it("answers a compressed body with 415, unless it was inflated on the way", async () => {
    const encoded = (body: BodyInit, type: string, encoding: string) => {
      const sent = request(body, type);
      sent.headers.set("content-encoding", encoding);
      return echo(sent);
    };
    for (
      const [body, type, misfit] of [[NOTE, MEDIA_TYPE, fromHex("01 0100")], [
        TEXT,
        JSON_TYPE,
        "{}",
      ]] as const
    ) {
      for (
        const [encoding, compress] of [["gzip", gzipSync], [
          "deflate",
          deflateSync,
        ], ["br", brotliCompressSync]] as const
      ) {
        const response = await encoded(
          new Uint8Array(compress(body)),
          type,
          encoding,
        );
        assertEquals(
          [response.status, response.headers.get("accept-encoding")],
          [415, "identity"],
        );
        assertStringIncludes((await response.json()).detail, encoding);
      }
      assertEquals((await encoded(body, type, "gzip")).status, 200);
      assertEquals((await encoded(misfit, type, "gzip")).status, 400);
    }
  });

  it("reads JSON with a BOM, in any chunks", async () => {
    const chunks = cut(new TextEncoder().encode(`\ufeff${TEXT}`), [1, 2, 1, 5]);
    assertEquals(
      await (await echo(request(streamOf(chunks), JSON_TYPE))).text(),
      TEXT,
    );
  });

  it("answers bad input with a problem, in both forms", async () => {
    assertEquals(await problemFor(request(fromHex("02 0007 0203 01 0007"))), {
      type: "about:blank",
      title: "Bad Request",
      status: 400,
      kind: "type-mismatch",
      detail:
        "Cannot decode tags[0]: element at offset 6 is an integer, expected a string",
      path: ["tags", 0],
      offset: 6,
    });
    const used = request(NOTE);
    await used.arrayBuffer();
    const cases: [Request, HandlerOptions, number, string][] = [
      [request(null), {}, 400, "truncated"],
      [request(fromHex("01 03")), {}, 400, "unknown-index"],
      [request("{", JSON_TYPE), {}, 400, "invalid-value"],
      [request(fromHex("22ff22"), JSON_TYPE), {}, 400, "invalid-utf8"],
      [request('{"id":"-1"}', JSON_TYPE), {}, 400, "out-of-range"],
      [
        request(`{"x":${"[".repeat(1e6)}`, JSON_TYPE),
        {},
        413,
        "limit-exceeded",
      ],
      ...[{ maxBytes: 5 }, { maxElements: 2 }, { maxDepth: 1 }].flatMap((
        options,
      ) =>
        [request(NOTE), request(TEXT, JSON_TYPE)].map((
          sent,
        ): [Request, HandlerOptions, number, string] => [
          sent,
          options,
          413,
          "limit-exceeded",
        ])
      ),
      [request(new ReadableStream()), { timeout: 5 }, 408, "read-failed"],
      [
        request(new ReadableStream(), JSON_TYPE),
        { timeout: 5 },
        408,
        "read-failed",
      ],
      [used, {}, 500, "invalid-input"],
      [request(NOTE), { timeout: -1 }, 500, "invalid-input"],
    ];
    for (const [sent, options, ...expected] of cases) {
      const { status, kind, detail } = await problemFor(sent, options);
      assertEquals([status, kind], expected, detail);
    }
  });

  it("shows the message of a check, but never the text of an exception", async () => {
    const uint = fromHex("01 0001");
    assertStringIncludes(
      (await problemFor(
        request(uint),
        {},
        s.refine(s.uint, () => false, "too small"),
      )).detail,
      "too small",
    );
    const throwing = [
      s.refine(s.uint, boom),
      s.transform(s.uint, { decode: boom, encode: boom }),
      s.lazy(boom),
    ];
    const problems = [
      await problemFor(request(new ReadableStream({ pull: boom }))),
    ];
    for (const input of throwing) {
      problems.push(
        await problemFor(request(uint), {}, input),
        await problemFor(request("1", JSON_TYPE), {}, input),
      );
    }
    assertEquals(problems.map(({ status }) => status), [
      400,
      400,
      400,
      400,
      400,
      500,
      500,
    ]);
    assert(!JSON.stringify(problems).includes("boom"));
  });

  it("with trustLength reads a declared body in one call, and still checks it", async () => {
    async function answer(
      body: BodyInit,
      headers: object,
      options: HandlerOptions = {},
      type = MEDIA_TYPE,
    ) {
      const sent = request(body, type);
      for (const [name, value] of Object.entries(headers)) {
        sent.headers.set(name, value);
      }
      let way = "stream";
      const { arrayBuffer } = sent;
      sent.arrayBuffer = () => (way = "whole", arrayBuffer.call(sent));
      const { status } = await handler(route, (note) => note, {
        trustLength: true,
        json: true,
        ...options,
      })(sent);
      return `${way} ${status}`;
    }
    const nine = { "content-length": "9" };
    assertEquals(await answer(NOTE, nine), "whole 200");
    assertEquals(await answer(TEXT, nine, {}, JSON_TYPE), "whole 200");
    assertEquals(await answer(NOTE.slice(1), nine), "whole 400");
    assertEquals(
      await answer(NOTE, { "content-length": "1" }, { maxBytes: 8 }),
      "whole 413",
    );
    assertEquals(
      await answer(new ReadableStream(), nine, { timeout: 5 }),
      "whole 408",
    );
    assertEquals(
      await answer(new ReadableStream(), nine, {
        signal: AbortSignal.timeout(5),
      }),
      "whole 408",
    );
    assertEquals(
      await answer(new ReadableStream({ pull: boom }), nine),
      "whole 400",
    );
    assertEquals(
      await answer(NOTE, nine, { trustLength: false }),
      "stream 200",
    );
    assertEquals(await answer(NOTE, nine, { maxBytes: 8 }), "stream 413");
    for (
      const headers of [
        { "content-length": "1048577" },
        { "content-length": "-1" },
        { ...nine, "content-encoding": "gzip" },
        { ...nine, "transfer-encoding": "chunked" },
      ]
    ) {
      assertEquals(await answer(NOTE, headers), "stream 200");
    }
  });

  it("with compress gzips a long reply for a client that allows it", async () => {
    const serve = handler(
      { input: s.uint, output: s.string },
      (n) => "x".repeat(n),
      { compress: true, json: true },
    );
    for (
      const [length, allowed, isGzipped] of [
        [2044, "gzip", true],
        [2043, "gzip", false],
        [9999, "br, GZIP;q=0.5", true],
        [9999, "*", true],
        [9999, "*, gzip;q=0", false],
        [9999, "br", false],
      ] as const
    ) {
      const sent = request(
        unwrap(s.encode(s.uint, length)),
        MEDIA_TYPE,
        MEDIA_TYPE,
      );
      sent.headers.set("accept-encoding", allowed);
      const response = await serve(sent);
      assertEquals([
        response.headers.get("content-encoding"),
        response.headers.get("vary"),
      ], [isGzipped ? "gzip" : null, "Accept, Accept-Encoding"]);
      const body = new Uint8Array(await response.arrayBuffer());
      assertEquals(
        unwrap(s.decode(s.string, isGzipped ? gunzipSync(body) : body)).length,
        length,
      );
    }
  });

  it("gives each reply its own bytes, even if its Response class keeps what it is given", async () => {
    class Keeping extends Response {
      readonly #bytes: Uint8Array;
      constructor(bytes: Uint8Array, init?: ResponseInit) {
        super(null, init);
        this.#bytes = bytes;
      }
      override arrayBuffer = () => Promise.resolve(this.#bytes.slice().buffer);
    }
    const Real = Response;
    try {
      for (const Class of [Real, Keeping]) {
        globalThis.Response = Class as never;
        const replies = [];
        for (let n = 0; n < 9; n++) {
          replies.push(
            await handler({ output: s.uint }, () => n)(request(null)),
          );
          await settle();
        }
        for (const [n, reply] of replies.entries()) {
          assertEquals(unwrap(s.decode(s.uint, await reply.arrayBuffer())), n);
        }
      }
    } finally {
      globalThis.Response = Real;
    }
  });

  it("leaves no timer behind", async () => {
    const { setTimeout: set, clearTimeout: clear } = globalThis;
    const live = new Set<unknown>();
    let started = 0;
    globalThis.setTimeout = ((run: () => void, ms: number) => {
      const timer = set(run, ms);
      if (ms === 30_000) started += live.add(timer).size;
      return timer;
    }) as never;
    globalThis.clearTimeout = (timer) => (live.delete(timer), clear(timer));
    try {
      for (const bytes of [NOTE, fromHex("09 09")]) {
        const slow = new ReadableStream({
          pull: (source) =>
            new Promise((done) => set(done, 5)).then(
              () => (source.enqueue(bytes), source.close()),
            ).catch(() => {}),
        });
        await echo(request(slow));
      }
    } finally {
      Object.assign(globalThis, { setTimeout: set, clearTimeout: clear });
    }
    assertEquals([started, live.size], [2, 0]);
  });
});
