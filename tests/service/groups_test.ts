// Groups, guards and limits as definitions. tests/system/guards_test.ts tries them over HTTP.

import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { handler } from "../../src/edge/mod.ts";
import { describeSubjects } from "../../src/reflect/description/describe.ts";
import { rebuild } from "../../src/reflect/description/from_description.ts";
import { compare, describe, fromDescription } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import {
  client,
  jsonClient,
  openApi,
  serve,
  type Service,
  service,
} from "../../src/service/mod.ts";
import format3 from "../reflect/description_3.json" with { type: "json" };
import { gistOf, postJson, through } from "../support/in_process.ts";
import { boom, errorOf } from "../support/results.ts";
import { admin, issues, tracker } from "../system/probes/tracker.ts";

const Left = s.record({ left: s.uint });

suite("a service with groups and guards", () => {
  it("is malformed where it is defined", () => {
    const outer = { errors: { busy: { status: 429, data: Left } } };
    const busy = (status: number, data?: typeof Left) => ({
      errors: { busy: { status, data } },
    });
    for (
      const [routes, options] of [
        [{ a: service({ b: service({}) }) }],
        [{ a: { routes: {} } }],
        [{ a: { guard: "" } }],
        [{ a: { guard: "a-b" } }],
        [{ a: { guard: true } }],
        [{ a: { maxBytes: -1 } }],
        [{ a: { maxElements: "1" } }],
        [{}, { guard: null }],
        [{}, { gaurd: "user" }],
        [{}, "user"],
        [{ a: service({}, busy(400, Left)) }, outer],
        [{ a: service({}, busy(429)) }, outer],
        [{ a: service({ b: busy(429, s.record({ left: s.uint })) }) }, outer],
      ]
    ) assertThrows(() => service(routes as never, options as never), TypeError);
    const again = service({
      a: compile(service({}, outer)),
      b: service({ c: outer }),
    }, outer);
    assertEquals(Object.keys(again.routes), ["a", "b"]);
  });

  it("writes each guard onto its routes, and leaves a group as it was", () => {
    const group = service({
      a: {},
      b: { guard: null },
      c: { guard: "own" },
      d: { guard: undefined },
    });
    const guardsOf = ({ routes }: Service) =>
      Object.values(routes).map(({ guard }) => guard);
    const outer = service({ group }, { guard: "outer" });
    for (const each of [outer, compile(outer)]) {
      assertEquals(guardsOf(each.routes.group), [
        "outer",
        null,
        "own",
        "outer",
      ]);
      assertEquals(
        guardsOf(service({ ...each.routes.group.routes }, { guard: "other" })),
        ["outer", null, "own", "outer"],
      );
    }
    assertEquals(guardsOf(group), [undefined, null, "own", undefined]);
  });

  it("is not served without each guard and each route", () => {
    class Guards {}
    for (
      const name of ["user", "toString", "constructor", "__proto__", "valueOf"]
    ) {
      for (const guards of [undefined, {}, new Guards(), { [name]: true }]) {
        assertThrows(
          () =>
            serve(
              service({ a: { guard: name } }) as Service,
              { guards } as never,
              { a() {} },
            ),
          TypeError,
          `guard ${name}`,
        );
      }
    }
    for (const routes of [{}, { g: {} }, { a() {} }, { "g.a"() {} }]) {
      assertThrows(
        () => serve(service({ g: service({ a: {} }) }), {}, routes as never),
        TypeError,
        "route g.a",
      );
    }
  });

  it("lends no guarded route to handler", async () => {
    const { ban } = admin.routes;
    for (
      const route of [
        ban,
        { ...ban },
        { input: s.uint, guard: "user" },
        compile(ban),
        compile(tracker).routes.admin.routes.ban,
      ]
    ) {
      assertEquals(
        (await postJson(handler(route, boom, { json: true }), "", "1")).status,
        500,
      );
    }
    for (
      const route of [issues.routes.list, { input: s.uint, guard: null }]
    ) {
      assertEquals(
        (await postJson(
          handler(route, () => new Response(), { json: true }),
          "",
          "1",
        )).status,
        200,
      );
    }
  });

  it("keeps routes of one name apart, whatever the names", async () => {
    const one = service({
      remove: { output: s.string },
      routes: { output: s.string },
    });
    const definition = service({
      a: one,
      ["__proto__"]: one,
      routes: one,
      remove: { output: s.string },
    });
    const routesOf = (name: string) => ({
      name,
      remove() {
        return this.name;
      },
      routes: () => "",
    });
    const handle = serve(definition, {}, {
      a: routesOf("a"),
      ["__proto__"]: routesOf("proto"),
      routes: routesOf("routes"),
      remove: () => "outer",
    });
    const api = client(compile(definition), "/", through(handle));
    const results = [
      api.a.remove(),
      api.__proto__.remove(),
      api.routes.remove(),
      api.remove(),
      client(one, "/a", through(handle)).remove(),
    ];
    assertEquals((await Promise.all(results)).map((result) => unwrap(result)), [
      "a",
      "proto",
      "routes",
      "outer",
      "a",
    ]);
    assertEquals(
      compare(describe({ definition }), describe({ definition })),
      [],
    );
  });

  it("can be compiled, and has a tag for each group", () => {
    assert(
      nodeOf(compile(tracker).routes.issues.routes.list.output, "output").plain,
    );
    assertEquals(
      describe({ tracker: compile(tracker) }),
      describe({ tracker }),
    );
    // deno-lint-ignore no-explicit-any
    const { tags, paths }: any = openApi(tracker, { title: "", version: "" });
    const { post, get } = paths["/issues/list"];
    assertEquals([
      tags,
      post.tags,
      post.operationId,
      get.operationId,
      Object.keys(post.responses),
    ], [
      [{ name: "admin" }, { name: "issues" }],
      ["issues"],
      "issues.list",
      "issues.list-get",
      ["200", "401", "403", "404", "default"],
    ]);
  });
});

suite("a route's limits", () => {
  const List = s.array(s.string);
  const route = { method: "GET", input: List, output: List } as const;
  const lists = service({
    usual: route,
    large: { ...route, maxBytes: 9999, maxElements: 99 },
    small: { ...route, maxElements: 1 },
    items: { stream: List, maxBytes: 9999 },
  });
  const LOW = { maxBytes: 50, maxElements: 3 };
  const echo = (list: string[]) => list;
  const routes = {
    usual: echo,
    large: echo,
    small: echo,
    async *items() {
      yield ["x".repeat(3000)];
    },
  };
  const kindOf = (
    result: { ok: boolean; error?: { kind: string; status?: number } },
  ) => result.error?.status ?? result.error?.kind ?? "ok";

  it("replace those of the server and of the client, but not those of a call", async () => {
    for (const connect of [client, jsonClient]) {
      for (
        const list of [["x".repeat(99)], ["x".repeat(3000)], ["", "", "", ""]]
      ) {
        const strictServer = connect(
          lists,
          "/",
          through(serve(lists, LOW, routes)),
        );
        const strictClient = connect(lists, "/", {
          ...LOW,
          ...through(serve(lists, {}, routes)),
        });
        const results = await Promise.all([
          strictServer.usual(list),
          strictServer.large(list),
          strictClient.usual(list),
          strictClient.large(list),
          strictClient.large(list, LOW),
          strictClient.small(["", ""]),
        ]);
        assertEquals(results.map(kindOf), [
          413,
          "ok",
          "limit-exceeded",
          "ok",
          "limit-exceeded",
          413,
        ]);
        assertEquals(await gistOf(strictClient.items()), [["x".repeat(3000)]]);
      }
    }
  });

  it("may be above the defaults", async () => {
    const files = service({
      put: { input: s.bytes, output: s.uint, maxBytes: 21_000_000 },
    });
    const api = client(
      files,
      "/",
      through(serve(files, {}, { put: (bytes) => bytes.length })),
    );
    assertEquals(unwrap(await api.put(new Uint8Array(20_000_000))), 20_000_000);
    assertEquals(kindOf(await api.put(new Uint8Array(21_000_000))), 413);
  });
});

suite("description format 3", () => {
  const Ring = s.graph<object>((ref) => s.record({ next: ref }));

  it("is as pinned, and gives a group's parts by their places", () => {
    const api = service({
      ping: { guard: null, maxElements: Infinity },
      rings: service({ put: { input: Ring, maxBytes: 99 } }, {
        errors: { full: { status: 409, data: s.uint } },
      }),
    }, { guard: "user" });
    assertEquals(JSON.stringify(describe({ api })), JSON.stringify(format3));
    assertEquals(
      JSON.stringify(describeSubjects(unwrap(rebuild(format3)))),
      JSON.stringify(format3),
    );
    assertEquals(Object.keys(unwrap(fromDescription(format3))), [
      "api.rings.errors.full",
      "api.rings.put.input",
    ]);
  });

  it("is written only for what needs it, and no earlier format holds that", () => {
    const own = { input: s.uint, guard: "the user's own", maxBytes: 1 };
    assertEquals(
      [own, service({ a: { guard: null } })].map((api) =>
        describe({ api }).version
      ),
      [2, 2],
    );
    for (const a of [{ guard: "user" }, { maxBytes: 0 }, service({})]) {
      const description = describe({ api: service({ a }) });
      assertEquals([
        description.version,
        errorOf(fromDescription({ ...description, version: 2 })).kind,
      ], [3, "invalid-description"]);
    }
    for (
      const a of [{ guard: "a b" }, { guard: null }, { maxBytes: -1 }, {
        routes: { b: { routes: {} } },
      }, { routes: {}, guard: "a" }]
    ) {
      assert(
        !fromDescription({
          version: 3,
          schemas: {},
          services: { api: { routes: { a } } },
        }).ok,
      );
    }
  });

  it("shows every change of who may call, and with how much", () => {
    const gone = { errors: { gone: { status: 410 } } };
    const group = (route: object, options?: object) =>
      service({ g: service({ r: route }, options) });
    // deno-fmt-ignore
    const rows: [Service, Service, ...string[]][] = [
      [group({ guard: "a" }), group({}, { guard: "a" })],
      [group({}), group({ guard: null }, { guard: "a" })],
      [group({}), group({ guard: "a" }), "breaking api.g.r"],
      [group({ guard: "a" }), group({ guard: "b" }), "breaking api.g.r"],
      [service({ r: { guard: "a" } }), service({ r: {} }), "breaking api.r"],
      [group({}), group({ maxBytes: 8 << 20, maxElements: 2 ** 18 })],
      [group({}), group({ maxBytes: 9 }), "breaking api.g.r"],
      [group({ maxElements: Infinity }), group({}), "breaking api.g.r"],
      [group({ maxElements: 9 }), group({}), "readers-first api.g.r"],
      [service({ r: {} }), service({ r: { maxBytes: Infinity } }), "readers-first api.r"],
      [group({ input: s.uint }), group({ input: s.int("compact") }), "breaking api.g.r.input"],
      [group({}, gone), service({ g: service({ r: gone }) }, gone), "readers-first api.errors.gone"],
      [group({}), group({}, gone), "readers-first api.g.errors.gone"],
      [service({ g: {} }), group({}), "breaking api.g", "safe api.g"],
      [group({}), service({}), "breaking api.g"],
    ];
    for (const [before, after, ...expected] of rows) {
      const changes = compare(
        describe({ api: before }),
        describe({ api: after }),
      );
      assertEquals(
        changes.map(({ severity, path }) => `${severity} ${path.join(".")}`),
        expected,
      );
    }
  });
});
