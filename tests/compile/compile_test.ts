import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { call, handler } from "../../src/edge/mod.ts";
import * as reflect from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import { assertCompiledAgrees } from "../support/agreement.ts";
import {
  damage,
  edits,
  schemaOptions,
  seeded,
  uint64,
} from "../support/arbitraries.ts";
import { Everything, Tree } from "../support/every_kind.ts";
import { generatedBy } from "../support/generated.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { plainPack, plainVarint } from "../support/plain_codec.ts";
import { boom, errorOf } from "../support/results.ts";
import { schemaAndValue } from "../support/schemas.ts";

type Any = s.Schema<unknown, unknown>;

describe("a compiled schema", () => {
  it("reads good and damaged bytes as the plain one does, under every option", () => {
    fc.assert(
      fc.property(
        schemaAndValue,
        edits,
        schemaOptions,
        ([{ schema }, value], changes, options) => {
          const bytes = unwrap(s.encode(schema, value));
          assertCompiledAgrees(schema, bytes);
          assertCompiledAgrees(schema, damage(bytes, changes), options);
        },
      ),
      seeded(500),
    );
  });

  it("writes good and damaged values as the plain one does", () => {
    fc.assert(
      fc.property(
        schemaAndValue,
        jsonEdits,
        fc.constantFrom(64, 1, 2),
        ([{ schema }, value], changes, maxDepth) => {
          const damaged = damageJson(value, changes);
          assertEquals(
            s.encode(compile(schema), damaged, { maxDepth }),
            s.encode(schema, damaged, { maxDepth }),
          );
        },
      ),
      seeded(400),
    );
  });

  it("reads integers of every width, padded or not, as each kind does", () => {
    const kinds = [
      s.uint,
      s.u64,
      s.int("compact"),
      s.bool,
      s.float("compact"),
      s.date("compact"),
      s.enumOf(["a", "b"]),
    ] as Any[];
    fc.assert(
      fc.property(
        fc.constantFrom(...kinds),
        uint64,
        fc.nat(8),
        fc.boolean(),
        (kind, value, extra, canonical) => {
          const size = Math.min(9, plainVarint(value).length + extra);
          const bytes = Uint8Array.of(1, 0, ...plainVarint(value, size));
          assertCompiledAgrees(
            s.record({ a: s.optional(kind) }) as Any,
            bytes,
            { canonical },
          );
        },
      ),
      seeded(1000),
    );
  });

  it("keeps the order of keys, whichever fields are absent", () => {
    for (const width of [3, 4, 6]) {
      const names = Array.from({ length: width }, (_, i) => `f${i}`);
      const schema = s.record(
        Object.fromEntries(
          names.flatMap((
            name,
          ) => [[name, s.optional(s.string)], [`${name}n`, s.uint]]),
        ),
      );
      for (let mask = 0; mask < 2 ** width; mask++) {
        assertCompiledAgrees(
          schema as Any,
          plainPack(
            names.flatMap((name, i) => [mask >> i & 1 ? name : 0n, 7n]),
          ),
        );
      }
    }
  });

  it("reports a getter that throws", () => {
    const schema = s.record({ a: s.uint, list: s.array(s.uint) });
    const list = Object.defineProperty([1, 2], 1, {
      get: boom,
    });
    assertEquals(
      errorOf(s.encode(compile(schema), { a: 1, list })),
      errorOf(s.encode(schema, { a: 1, list })),
    );
  });

  it("takes good values, and those of other versions, without the plain schema", () => {
    const plainSteps: string[] = [];
    function watched(schema: unknown): Any {
      const node = nodeOf(schema, "schema");
      return compile({
        ...node,
        read: (input: never) => (plainSteps.push("read"), node.read(input)),
        write: (
          output: never,
          value: unknown,
        ) => (plainSteps.push("write"), node.write(output, value)),
      } as never);
    }
    const tree = { children: [{ children: [{ children: [] }] }] };
    assertEquals(
      unwrap(s.decode(watched(Tree), unwrap(s.encode(watched(Tree), tree)))),
      tree,
    );
    const Item = s.record({
      a: s.uint,
      b: s.nullable(s.string),
      c: s.optional(s.dict(Tree), {}),
    });
    for (const item of [[1], [1, "b", 0, 2n ** 63n, "é", new Uint8Array(9)]]) {
      assert(
        s.decode(watched(s.array(Item)), plainPack([plainPack(item)]), {
          keepUnknown: false,
        }).ok,
      );
    }
    assertEquals(plainSteps, []);
    assert(!s.decode(watched(Item), plainPack(["a"])).ok);
    assertEquals(plainSteps, ["read"]);
  });

  it("runs each hook once for a value, even when it gives up deep inside", () => {
    let calls = 0;
    const Counted = s.transform(s.refine(s.uint, () => ++calls > 0), {
      decode: (n) => (calls++, n === 9 ? boom() : n),
      encode: (n) => n,
    });
    const Chain: Any = s.record({
      n: Counted,
      next: s.optional(compile(s.lazy(() => Chain))),
      last: s.optional(s.bool),
    }) as Any;
    const padded = Uint8Array.of(1, 0x80, 0, 7);
    for (const innermost of [padded, plainPack([9]), plainPack(["bad"])]) {
      let bytes: Uint8Array = innermost;
      for (let depth = 0; depth < 50; depth++) {
        bytes = plainPack([depth % 9, bytes]);
      }
      const outcomes = [Chain, compile(Chain), compile(s.lazy(() => Chain))]
        .flatMap((schema) =>
          [undefined, {}].map((
            options,
          ) => (calls = 0, [s.decode(schema, bytes, options), calls]))
        );
      for (const outcome of outcomes) assertEquals(outcome, outcomes[0]);
      assert(calls >= 100 && calls <= 102, `${calls}`);
    }
  });

  it("runs the hook of a fallback once, even when it gives up later", () => {
    for (const decode of [(n: number) => [n], (n: number) => n]) {
      const outcomes = [(schema: Any) => schema, compile].map((prepare) => {
        let calls = 0;
        const Counted = s.transform<number, number, unknown>(s.uint, {
          decode: (n) => (calls++, decode(n)),
          encode: Number,
        });
        const schema = prepare(
          s.record({ a: s.optional(Counted, 5), b: Counted }) as Any,
        );
        const { a, b } = unwrap(
          s.fromVector(schema, [new Uint8Array(0), 7, "newer"], {
            keepUnknown: true,
          }),
        ) as never;
        return [a, b, calls];
      });
      assertEquals(outcomes, Array(2).fill([decode(5), decode(7), 2]));
    }
  });

  it("writes long text of every kind as the plain one does, and reads each getter once", () => {
    const long = fc.tuple(
      fc.constantFrom(0, 24, 25, 126, 127, 128, 300, 2047, 2048),
      fc.constantFrom("", "", "", "", "", "é", "😀"),
    )
      .map(([length, last]) => "x".repeat(length) + last);
    const Row = s.record({
      a: s.string,
      list: s.array(s.string),
      index: s.dict(s.array(s.string)),
      data: s.bytes,
    });
    const row = fc.record({
      a: long,
      list: fc.array(long, { maxLength: 60, size: "max" }),
      index: fc.record({ k: fc.array(long) }),
      data: fc.constant(new Uint8Array(3)),
    });
    fc.assert(
      fc.property(
        fc.array(row, { maxLength: 3 }),
        fc.boolean(),
        (rows, isAscii) => {
          if (isAscii) {
            for (const each of rows) {
              each.list = each.list.map((text) => text.replace(/[^x]/g, ""));
            }
          }
          const schema = s.record({ rows: s.array(Row), after: s.string });
          let reads = 0;
          const value = {
            get rows() {
              return reads++, rows;
            },
            after: rows[0]?.a.replace(/[^x]/g, "") ?? "",
          };
          const bytes = unwrap(s.encode(compile(schema), value));
          assertEquals([reads, bytes], [1, unwrap(s.encode(schema, value))]);
          assertCompiledAgrees(schema as Any, bytes);
          const nested = unwrap(
            s.encode(s.tuple([s.uint, compile(s.array(Row))]), [1, rows]),
          );
          assertEquals(
            nested,
            unwrap(s.encode(s.tuple([s.uint, s.array(Row)]), [1, rows])),
          );
        },
      ),
      seeded(40),
    );
    const halves = [
      "x".repeat(200),
      `${"x".repeat(40)}\ud83d`,
      `\ude00${"x".repeat(40)}`,
    ];
    assertEquals(
      s.encode(compile(s.array(s.string)), halves),
      s.encode(s.array(s.string), halves),
    );
  });

  it("may be used by its own hooks and getters", () => {
    const Inner = compile(s.record({ text: s.string }));
    const again = (text: string) =>
      unwrap(s.decode(Inner, unwrap(s.encode(Inner, { text: text.repeat(9) }))))
        .text.slice(0, text.length);
    const Outer = compile(
      s.array(
        s.record({
          a: s.string,
          b: s.transform(s.string, { decode: again, encode: again }),
          c: s.string,
        }),
      ),
    );
    const value = ["a", "b"].map((text) => ({
      a: text.repeat(99),
      b: "hook".repeat(9),
      c: text.repeat(50),
    }));
    assertEquals(
      unwrap(s.decode(Outer, unwrap(s.encode(Outer, value)))),
      value,
    );
  });

  it("is described as the plain one", () => {
    assertEquals(
      reflect.describe({ Everything: compile(Everything), Tree }),
      reflect.describe({ Everything, Tree }),
    );
  });

  it("serves a route", async () => {
    const route = compile({
      input: s.record({ id: s.uint }),
      output: s.array(s.uint),
    });
    assert(
      nodeOf(route.input, "input").plain &&
        nodeOf(route.output, "output").plain,
    );
    const serve = handler(route, ({ id }) => [id, id]);
    const result = await call(route, "http://localhost/", { id: 7 }, {
      fetch: (url, init) => serve(new Request(url, init)),
    });
    assertEquals(unwrap(result), [7, 7]);
  });
});

describe("compile", () => {
  it("keeps names and fallbacks out of the code", () => {
    const attacks = [
      '"+boom()+"',
      "'+boom()+'",
      "`${boom()}`",
      "*/boom()/*",
      "\u2028boom()",
      "\nboom()",
      "\\",
      "__proto__",
    ];
    const schema = s.record(Object.fromEntries(attacks.map((name, i) => [
      name,
      i % 2 ? s.optional(s.enumOf(attacks), name) : s.optional(s.string),
    ]))) as Any;
    const texts = generatedBy(() => compile(schema));
    assertEquals([
      texts.length > 1,
      texts.filter((text) => /boom|__proto__|\\/.test(text)),
    ], [true, []]);
    for (
      const value of [
        {},
        Object.fromEntries(attacks.map((name) => [name, name])),
      ]
    ) {
      assertCompiledAgrees(schema, unwrap(s.encode(schema, value)));
    }
  });

  it("generates the code for bytes when it is called, and never later", () => {
    const compiled = compile(Tree);
    const tree = { children: [{ children: [] }] };
    assertEquals(
      generatedBy(() =>
        assertEquals(
          unwrap(s.decode(compiled, unwrap(s.encode(compiled, tree as never)))),
          tree,
        )
      ),
      [],
    );
  });

  it("ends on a schema that grows without end, and takes a wide one", () => {
    const endless = (): Any =>
      s.record({ next: s.optional(s.lazy(endless)) }) as Any;
    assertCompiledAgrees(
      endless(),
      unwrap(s.encode(endless(), { next: { next: {} } })),
    );
    const wide = s.record(
      Object.fromEntries(
        Array.from({ length: 500 }, (_, i) => [`f${i}`, s.uint]),
      ),
    );
    assertCompiledAgrees(wide as Any, plainPack(Array(500).fill(300n)));
  });

  it("takes a lazy schema that is not defined yet", () => {
    const List: Any = compile(s.array(s.lazy(() => List))) as Any;
    assertEquals(unwrap(s.decode(List, unwrap(s.encode(List, [[], [[]]])))), [
      [],
      [[]],
    ]);
  });

  it("throws for what is no schema", () => {
    assertThrows(() => compile({} as never), TypeError, "must be a schema");
  });
});
