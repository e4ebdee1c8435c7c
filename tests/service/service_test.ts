import { assert, assertEquals, assertLess, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { compare, describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import { client, jsonClient, serve, service } from "../../src/service/mod.ts";
import { fromHex } from "../support/hex.ts";
import { gistOf, through } from "../support/in_process.ts";
import { plainPack } from "../support/plain_codec.ts";
import { boom, errorOf } from "../support/results.ts";
import { callTheLab } from "../support/service_calls.ts";
import {
  cut,
  endless,
  settle,
  spySource,
  streamOf,
} from "../support/streams.ts";
import labServer, { lab } from "../system/probes/service.ts";

const STREAM = "application/vnd.variantvector.stream";
const PROBLEM = "application/problem+json";

const answering = (body: BodyInit | null, type: string, status = 200) => ({
  fetch: () =>
    new Response(body, { status, headers: { "content-type": type } }),
});

suite("a service", () => {
  it("answers both clients, at a base URL of any form", async () => {
    for (const url of ["/api", "api/", "http://localhost/api/?key=1#top"]) {
      assertEquals(await callTheLab(url, through(labServer.fetch)), []);
    }
  });

  it("is malformed where it is defined", () => {
    for (
      const routes of [
        { then: {} },
        { "a-b": {} },
        { é: {} },
        { a: s.uint },
        { a: { input: 1 } },
        { a: { ouput: s.uint } },
        { a: { method: "PUT" } },
        { a: { output: s.uint, stream: s.uint } },
        { a: { errors: { truncated: { status: 400 } } } },
        { a: { errors: { e: { status: 302 } } } },
        { a: { errors: { shared: { status: 400 } } } },
      ]
    ) {
      assertThrows(
        () => service(routes as never, { errors: { shared: { status: 400 } } }),
        TypeError,
      );
    }
    assertThrows(
      () => serve(service({ hasOwnProperty: {} }), {}, {} as never),
      TypeError,
      "route hasOwnProperty",
    );
    for (const name of ["toJSON", "toString", "valueOf"]) {
      assertThrows(() => service({ [name]: {} }), TypeError, `not then`);
      assertThrows(
        () => service({ [name]: service({}) }),
        TypeError,
        `not then`,
      );
    }
    for (
      const options of [
        { cors: ["https://a.example\r\nx: y"] },
        { cors: ["null"] },
        { prefix: "/a?b" },
        { timeout: -1 },
      ]
    ) {
      assertThrows(() => serve(service({}), options, {}), TypeError);
    }
  });

  it("fails once fail is called, whatever is returned", async () => {
    const no = { errors: { no: { status: 403 } } };
    const definition = service({
      value: { output: s.uint },
      thrown: {},
      items: { stream: s.uint },
      undeclared: {},
    }, no);
    const errors: unknown[] = [];
    const api = client(
      definition,
      "/",
      through(
        serve(
          definition,
          { onError: (error) => (errors.push(error), boom()) },
          {
            value: (_, { fail }) => (fail("no"), 1),
            thrown(_, { fail }) {
              throw fail("no");
            },
            async *items(_, { fail }) {
              yield 1;
              fail("no");
              yield 2;
            },
            undeclared: (_, { fail }) => fail("other" as "no"),
          },
        ),
      ),
    );
    assertEquals([
      errorOf(await api.value()).kind,
      errorOf(await api.thrown()).kind,
      await gistOf(api.items()),
      errors,
    ], ["no", "no", [1, "no"], []]);
    assertEquals([errorOf(await api.undeclared()).kind, errors.length], [
      "http-status",
      1,
    ]);
    const guarded = serve(definition, {
      context: ({ fail }) => void fail("no"),
    }, { value: boom, thrown: boom, items: boom, undeclared: boom });
    assertEquals(
      errorOf(await client(definition, "/", through(guarded)).value()).kind,
      "no",
    );
  });

  it("can be compiled", async () => {
    const compiled = compile(lab);
    assert(
      nodeOf(compiled.routes.echo.input, "input").plain &&
        nodeOf(compiled.routes.busy.errors.busy.data, "data").plain,
    );
    assertEquals(describe({ lab: compiled }), describe({ lab }));
    assertEquals(
      unwrap(
        await client(compiled, "/api", through(labServer.fetch)).echo({
          text: "",
        }),
      ),
      "GET user 0 undefined",
    );
  });

  it("is compared route by route", () => {
    const gone = { status: 410 };
    const route = {
      method: "GET",
      input: s.record({ a: s.string, b: s.string }),
      output: s.uint,
      errors: { gone },
    } as const;
    for (
      const [routes, errors, ...expected] of [
        [{ r: { ...route, doc: "New" } }, {}],
        [{ r: route, other: {} }, {}, "safe api.other"],
        [
          { r: { ...route, errors: {} } },
          { gone },
          "readers-first api.errors.gone",
        ],
        [
          { r: { ...route, errors: { gone, late: gone } } },
          {},
          "readers-first api.r.errors.late",
        ],
        [{}, {}, "breaking api.r"],
        [{ r: { ...route, method: undefined } }, {}, "breaking api.r"],
        [
          { r: { ...route, output: undefined, stream: s.uint } },
          {},
          "breaking api.r",
        ],
        [{ r: { ...route, output: undefined } }, {}, "breaking api.r.output"],
        [
          { r: { ...route, errors: { gone: { status: 404 } } } },
          {},
          "breaking api.r.errors.gone",
        ],
        [
          { r: { ...route, input: s.record({ b: s.string, a: s.string }) } },
          {},
          "breaking api.r.input.a",
          "breaking api.r.input.b",
        ],
      ] as const
    ) {
      const changes = compare(
        describe({ api: service({ r: route }) }),
        describe({ api: service(routes, { errors }) }),
      );
      assertEquals<unknown>(
        changes.map(({ severity, path }) => `${severity} ${path.join(".")}`),
        expected,
      );
    }
  });
});

suite("a client, given a server that cannot be trusted,", () => {
  it("takes no page, and no other status, for a success", async () => {
    for (const connect of [client, jsonClient]) {
      const page = connect(lab, "/", answering("<p>", "text/html"));
      const results = [
        await page.nothing(),
        await page.double(1),
        await connect(lab, "/", answering(null, "", 204)).double(1),
        await connect(lab, "/", answering("{}", "application/json")).nothing(),
      ];
      assertEquals([
        ...results.map((result) => errorOf<{ kind: string }>(result).kind),
        ...await gistOf(page.count(1)),
      ], Array(5).fill("unexpected-media-type"));
      assertEquals(
        errorOf(await connect(lab, "/", { headers: boom }).nothing()).kind,
        "request-failed",
      );
    }
  });

  it("takes an error as declared only if its name, status and data fit", async () => {
    const busy = { kind: "busy", data: { left: "1" }, bytes: "AQAB" };
    for (const connect of [client, jsonClient]) {
      for (
        const [problem, status, kind] of [
          [busy, 429, "busy"],
          [busy, 400, "http-status"],
          [{ kind: "busy" }, 429, "http-status"],
          [{ ...busy, data: 1, bytes: "AQ==" }, 429, "http-status"],
          [{ kind: "tooFar" }, 416, "http-status"],
          [{ kind: "constructor" }, 400, "http-status"],
        ] as const
      ) {
        assertEquals(
          errorOf(
            await connect(
              lab,
              "/",
              answering(JSON.stringify(problem), PROBLEM, status),
            ).busy(),
          ).kind,
          kind,
        );
      }
      const source = spySource(endless(fromHex("7b"), new Uint8Array(9999)));
      assertEquals(
        errorOf(
          await connect(lab, "/", answering(source.stream, PROBLEM, 429))
            .busy(),
        ).kind,
        "http-status",
      );
      await source.cancelled;
    }
  });

  it("reads a long integer in an error's data as it does in an output", async () => {
    const digits = "12345678901234567891";
    const problem = `{"kind":"taken","status":409,"data":${digits}}`;
    for (
      const [data, expected] of [
        [s.u64, { kind: "taken", data: BigInt(digits) }],
        [s.float("bits"), { kind: "taken", data: Number(digits) }],
        [s.json, { kind: "http-status", data: undefined }],
      ] as const
    ) {
      const api = service({ one: {}, many: { stream: s.uint } }, {
        errors: { taken: { status: 409, data } },
      });
      const call = jsonClient(api, "/", answering(problem, PROBLEM, 409)).one();
      const frames = jsonClient(
        api,
        "/",
        answering(`{"error":${problem}}\n`, "application/jsonl"),
      ).many();
      for (const result of [await call, (await frames.next()).value]) {
        const { kind, data, problem } = errorOf<Record<string, unknown>>(
          result,
        );
        assertEquals<unknown>({ kind, data }, expected);
        if (problem) {
          assertEquals((problem as { data: unknown }).data, Number(digits));
        }
      }
    }
  });

  it("calls a stream that is cut anywhere truncated, and skips frames that it does not know", async () => {
    const binary = fromHex(
      "01 0003  00  02 0009 0007  02 0000 0203 010007  01 0001",
    );
    const lines = new TextEncoder().encode(
      '{}\n\n{"later":1}\r\n{"value":7}\n{"end":true}\n',
    );
    for (
      const [connect, type, bytes] of [[client, STREAM, binary], [
        jsonClient,
        "application/jsonl",
        lines,
      ]] as const
    ) {
      const read = (end: number) =>
        gistOf(
          connect(
            lab,
            "/",
            answering(streamOf(cut(bytes.subarray(0, end), [1, 3])), type),
          ).count(1),
        );
      assertEquals(await read(bytes.length), [7]);
      for (let end = 0; end < bytes.length; end++) {
        assertEquals((await read(end)).at(-1), "truncated");
      }
    }
  });

  it("holds each frame to the limits, and lets go of the stream", async () => {
    for (
      const [connect, type, start, kind] of [
        [client, STREAM, fromHex("02 0000 02 e1000000"), "limit-exceeded"],
        [
          client,
          STREAM,
          plainPack([0, plainPack(["x".repeat(99)])]),
          "type-mismatch",
        ],
        [client, STREAM, plainPack([0, 7]), "type-mismatch"],
        [client, STREAM, plainPack([2, "{"]), "http-status"],
        [jsonClient, "application/jsonl", fromHex("7b"), "limit-exceeded"],
      ] as const
    ) {
      const source = spySource(endless(start, new Uint8Array(9999).fill(32)));
      assertEquals(
        await gistOf(
          connect(lab, "/", {
            ...answering(source.stream, type),
            maxBytes: 999,
          }).count(1),
        ),
        [kind],
      );
      await source.cancelled;
      assertLess(source.pulls, 12);
    }
  });

  it("ends a quiet stream at its signal, and the server's generator with it", async () => {
    const api = client(lab, "/api", through(labServer.fetch));
    assertEquals(
      await gistOf(api.quiet(undefined, { signal: AbortSignal.timeout(200) })),
      [1, "read-failed"],
    );
    await settle();
    assertEquals(unwrap(await api.state()).quiet, 0);
  });
});
