import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { inspect } from "node:util";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { DEFAULTS } from "../../src/core/options.ts";
import { handler } from "../../src/edge/mod.ts";
import { JsonReading } from "../../src/json/json_to_value.ts";
import { rootOf } from "../../src/json/parts.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import { jsonClient, serve, service } from "../../src/service/mod.ts";
import { seeded } from "../support/arbitraries.ts";
import { Tree } from "../support/every_kind.ts";
import { generatedBy } from "../support/generated.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { boom, errorOf } from "../support/results.ts";
import { schemaAndValue } from "../support/schemas.ts";

type Any = s.Schema<unknown, unknown>;
type Limits = { maxElements?: number; maxDepth?: number };

/** Equality alone sees neither the order of keys nor their absence. */
function assertSame(actual: unknown, expected: unknown) {
  assertEquals(actual, expected);
  assertEquals(
    inspect(actual, { depth: 99 }),
    inspect(expected, { depth: 99 }),
  );
}

const assertReadAlike = (schema: Any, json: unknown, limits?: Limits) =>
  assertSame(
    fromJson(compile(schema), json, limits),
    fromJson(schema, json, limits),
  );

const assertWrittenAlike = (schema: Any, value: unknown, limits?: Limits) =>
  assertSame(
    toJson(compile(schema), value, limits),
    toJson(schema, value, limits),
  );

async function post(schema: Any, body: string, limits?: Limits) {
  const echo = handler({ input: schema, output: schema }, (value) => value, {
    json: true,
    ...limits,
  });
  const response = await echo(
    new Request("http://localhost/", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    }),
  );
  return { status: response.status, text: await response.text() };
}

const limits = fc.record({
  maxElements: fc.nat(24),
  maxDepth: fc.nat(4),
}, { requiredKeys: [] });

describe("the compiled JSON form", () => {
  it("is read as the plain one, good or damaged, at each limit", () => {
    fc.assert(
      fc.property(
        schemaAndValue,
        jsonEdits,
        limits,
        ([{ schema }, value], changes, limits) => {
          const json = unwrap(toJson(schema, value));
          assertReadAlike(schema, json);
          assertReadAlike(schema, json, limits);
          assertReadAlike(schema, damageJson(json, changes));
        },
      ),
      seeded(500),
    );
  });

  it("is written as the plain one, good or damaged, at each depth", () => {
    fc.assert(
      fc.property(
        schemaAndValue,
        jsonEdits,
        fc.nat(4),
        ([{ schema }, value], changes, maxDepth) => {
          assertWrittenAlike(schema, value);
          assertWrittenAlike(schema, value, { maxDepth });
          assertWrittenAlike(schema, damageJson(value, changes));
        },
      ),
      seeded(500),
    );
  });

  it("gets the same replies from a handler", async () => {
    await fc.assert(
      fc.asyncProperty(
        schemaAndValue,
        jsonEdits,
        limits,
        async ([{ schema }, value], changes, limits) => {
          const json = damageJson(unwrap(toJson(schema, value)), changes);
          const body = JSON.stringify(json) ?? "";
          assertEquals(
            await post(compile(schema), body, limits),
            await post(schema, body, limits),
          );
        },
      ),
      seeded(200),
    );
  });

  it("takes every good value in one walk, without going back to bytes", () => {
    fc.assert(
      fc.property(schemaAndValue, ([{ schema }, value]) => {
        const json = unwrap(toJson(schema, value));
        const settings = { ...DEFAULTS, maxDepth: 64, maxWeight: Infinity };
        const reading = new JsonReading(new Uint8Array(0), settings);
        const root = rootOf(nodeOf(compile(schema), "schema"));
        assertSame(
          reading.convert(root, json),
          unwrap(s.decode(schema, unwrap(s.encode(schema, value)))),
        );
      }),
      seeded(300),
    );
  });

  it("serves a service and its jsonClient, streams too", async () => {
    const Item = compile(s.record({ id: s.u64, at: s.date("compact") }));
    const api = service({
      get: { method: "GET", input: Item, output: Item },
      put: { input: Item, output: Item },
      watch: { input: Item, stream: Item },
    });
    const answer = serve(api, {}, {
      get: (item) => item,
      put: (item) => item,
      async *watch(item) {
        yield item;
      },
    });
    const calls = jsonClient(api, "http://localhost/", {
      fetch: (url, init) => answer(new Request(url, init)),
    });
    const item = { id: 2n ** 64n - 1n, at: new Date(5) };
    const results = [await calls.get(item), await calls.put(item)];
    for await (const result of calls.watch(item)) results.push(result);
    assertEquals(results.map(unwrap), [item, item, item]);
  });

  it("keeps the digits of a long number, and refuses depth under a key that it ignores", async () => {
    const Id = compile(s.record({ id: s.u64 })) as Any;
    assertEquals(await post(Id, '{"id":18446744073709551615}'), {
      status: 200,
      text: '{"id":"18446744073709551615"}',
    });
    const nested = (depth: number) =>
      `{"id":1,"x":${"[".repeat(depth)}${"]".repeat(depth)}}`;
    assertEquals((await post(Id, nested(63))).status, 200);
    assertEquals((await post(Id, nested(64))).status, 413);
  });

  it("holds no key that its schema lacks", () => {
    const User = compile(s.record({
      name: s.string,
      roles: s.array(s.tagged("type", { admin: s.record({}) })),
      fax: s.retired(s.string),
    }));
    const secret = { password: "x", toJSON: boom };
    const user = {
      ...secret,
      name: "a",
      fax: "5",
      roles: [{ ...secret, type: "admin" }],
    };
    assertEquals(
      JSON.stringify(unwrap(toJson(User, user as never))),
      '{"name":"a","roles":[{"type":"admin"}]}',
    );
  });

  it("takes no member from a prototype, even one that was polluted later", () => {
    const User = compile(
      s.record({ isAdmin: s.optional(s.bool), toString: s.optional(s.uint) }),
    );
    assertEquals(Object.keys(unwrap(fromJson(User, {}))), []);
    assertEquals(
      Object.keys(unwrap(fromJson(User, Object.create({ isAdmin: true })))),
      [],
    );
    Object.defineProperty(Object.prototype, "isAdmin", {
      value: true,
      configurable: true,
    });
    try {
      assertEquals(Object.keys(unwrap(fromJson(User, {}))), []);
    } finally {
      Reflect.deleteProperty(Object.prototype, "isAdmin");
    }
  });

  it("runs each hook once for a value that it reads, even when it gives up later", () => {
    let calls = 0;
    const Counted = s.transform(
      s.refine(s.uint, (n) => ++calls > 0 && n !== 8, {
        message: "Not 8",
        path: ["n"],
      }),
      {
        decode: (n) => (calls++, n === 9 ? boom() : n),
        encode: (n) => n,
      },
    );
    const List = s.record({
      first: s.optional(Counted, 1),
      set: s.map(s.uint, Counted),
      items: s.array(Counted),
    }) as Any;
    // The fallback is a number, and so is read only the first time.
    fromJson(List, { set: [], items: [] });
    for (const last of [7, 8, 9]) {
      const [plain, compiled] = [List, compile(List)].map((schema) => {
        calls = 0;
        return [fromJson(schema, { set: [[1, 2]], items: [3, last] }), calls];
      });
      assertEquals(compiled, plain);
    }
  });

  it("limits the copies of fallbacks as the plain one does", () => {
    const Rows = s.array(
      s.record({ list: s.optional(s.array(s.uint), Array(10_000).fill(0)) }),
    ) as Any;
    for (const count of [20, 24, 25, 26, 50]) {
      assertReadAlike(Rows, Array(count).fill({}), { maxElements: 200 });
    }
    assertEquals(
      errorOf(fromJson(compile(Rows), Array(50).fill({}), { maxElements: 200 }))
        .kind,
      "limit-exceeded",
    );
  });

  it("keeps names out of its code", () => {
    const names = [
      '"+boom()+"',
      "`${boom()}`",
      "*/boom()/*",
      "\u2028boom()",
      "\\",
      "__proto__",
    ];
    const each = <T>(value: T) =>
      Object.fromEntries(names.map((name) => [name, value]));
    const Hostile = s.tuple([
      s.record(each(s.optional(s.enumOf(names)))),
      s.union(each(s.bool)),
      ...names.map((tag) => s.tagged(tag, each(s.record({})))),
    ]) as Any;
    const value = [
      each(names[0]),
      { kind: names[1], value: true },
      ...names.map((tag) => ({ [tag]: tag })),
    ];
    const texts = generatedBy(() => {
      const compiled = compile(Hostile);
      for (const _ of "twice") {
        assertSame(
          unwrap(fromJson(compiled, unwrap(toJson(compiled, value)))),
          value,
        );
      }
    });
    assert(texts.some((text) => text.includes("ownFieldsOf")));
    assertEquals(texts.filter((text) => /boom|__proto__|\\/.test(text)), []);
  });

  it("makes all its code at once, as workerd demands", () => {
    const tree = { children: [{ children: [] }] };
    const Forest = compile(s.record({ children: s.array(Tree) })) as Any;
    assertEquals(
      generatedBy(() =>
        assertEquals(
          unwrap(fromJson(Forest, unwrap(toJson(Forest, tree)))),
          tree,
        )
      ),
      [],
    );
  });
});
