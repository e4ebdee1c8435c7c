import {
  assert,
  assertEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { decodeBody } from "../../src/edge/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  faultOf,
  float64bits,
  Message,
  offsetOf,
  packed,
} from "../support/foreign.ts";
import { toHex } from "../support/hex.ts";
import { boom, errorOf } from "../support/results.ts";

// deno-lint-ignore no-explicit-any
type Any = s.Schema<any, any>;
type Elements = Parameters<typeof packed>;

const malformed = (define: () => unknown, words: string) =>
  assertThrows(define, TypeError, words);

/** Both ways, at the top and nested, plain and compiled, in bytes and in JSON. */
function assertLaidOut(schema: Any, value: unknown, vector: Elements) {
  const bytes = packed(...vector);
  for (
    const [outer, whole, message] of [[schema, value, bytes], [
      s.array(schema),
      [value],
      packed(bytes),
    ]] as [Any, unknown, Uint8Array][]
  ) {
    for (const codec of [outer, compile(outer)]) {
      assertEquals(unwrap(s.encode(codec, whole)), message);
      assertEquals(unwrap(s.decode(codec, message, { exact: true })), whole);
      assertEquals(
        unwrap(fromJson(codec, unwrap(toJson(codec, whole)))),
        whole,
      );
    }
  }
}

const Pair = s.record({ key: s.string, count: s.optional(s.uint) });

describe("a message that a Go program laid out", () => {
  const at = 1_700_000_000_000;

  it("is read and written with these bytes", () => {
    const rows: [s.Infer<typeof Message>["body"], Elements, string][] = [
      [{ type: "login", user: "ann", token: Uint8Array.of(9) }, [
        1,
        1,
        "ann",
        Uint8Array.of(9),
      ], "04000100010103616e6e020109"],
      [
        { type: "metrics", at: new Date(at), values: { cpu: 0.5 } },
        [1, 2, at, "cpu", float64bits(0.5)],
        "050001000200f98bcfe568000103637075" + "00ff3fe0000000000000",
      ],
      [{ type: "event", level: "info", args: [80n, "wide"], crc: 5 }, [
        1,
        7,
        20,
        2,
        80,
        "wide",
        5,
      ], "07000100070014000200500104776964650005"],
    ];
    for (const [body, vector, hex] of rows) {
      assertLaidOut(Message, { version: 1, body }, vector);
      assertEquals(toHex(packed(...vector)), hex);
    }
  });

  it("has errors whose path follows the value, and whose place is true", () => {
    // The last number is how far into its element the fault lies.
    const rows: [Elements, string, (string | number)[], number, number][] = [
      [[1], "missing-field", ["body"], 1, 0],
      [[1, 9], "invalid-value", ["body"], 1, 1],
      [[1, "login"], "type-mismatch", ["body"], 1, 0],
      [[1, 1, "ann"], "missing-field", ["body", "token"], 3, 0],
      [
        [1, 2, at, "cpu", 0, "mem", "x"],
        "type-mismatch",
        ["body", "values", "mem"],
        6,
        0,
      ],
      [
        [1, 2, at, "cpu", 0, "mem"],
        "missing-field",
        ["body", "values", "mem"],
        6,
        0,
      ],
      [
        [1, 2, at, "cpu", "x", "mem"],
        "type-mismatch",
        ["body", "values", "cpu"],
        4,
        0,
      ],
      [
        [1, 2, at, "cpu", 0, "cpu", 0],
        "invalid-value",
        ["body", "values", 1, "key"],
        5,
        0,
      ],
      [[1, 7, 30, 0, 5], "invalid-value", ["body", "level"], 2, 1],
      [[1, 7, 20], "missing-field", ["body", "args"], 3, 0],
      [[1, 7, 20, "2"], "type-mismatch", ["body", "args"], 3, 0],
      [[1, 7, 20, 3, 1, 2], "missing-field", ["body", "args"], 3, 1],
      [[1, 7, 20, 2n ** 64n - 1n, 1], "missing-field", ["body", "args"], 3, 1],
      [[1, 7, 20, 2, 1, 2], "missing-field", ["body", "crc"], 6, 0],
      [[1, 7, 20, 1, 1, "crc"], "type-mismatch", ["body", "crc"], 5, 0],
    ];
    for (const [vector, kind, path, element, inside] of rows) {
      const bytes = packed(...vector);
      // What follows a prefix must not be taken for a missing element.
      for (
        const result of [
          s.decode(Message, bytes),
          s.decodeAt(Message, Uint8Array.of(...bytes, 0, 1, 0, 1), 0),
        ]
      ) {
        assertEquals([
          ...faultOf(result),
          errorOf<s.SchemaDecodeError>(result).offset,
        ], [kind, path, element, offsetOf(vector, element) + inside]);
      }
    }
    const body = {
      type: "metrics",
      at: new Date(at),
      values: { cpu: 1, mem: "x" },
    } as never;
    assertEquals(faultOf(s.encode(Message, { version: 1, body })), [
      "type-mismatch",
      ["body", "values", "mem"],
      6,
    ]);
    assertEquals(
      errorOf(toJson(Message, { version: 1, body })),
      errorOf(s.encode(Message, { version: 1, body })),
    );
  });
});

describe("coded", () => {
  const Note = s.record({
    id: s.uint,
    text: s.optional(s.string),
    old: s.retired(s.uint),
    size: s.optional(s.nullable(s.uint)),
  });
  const wrappers: ((record: Any) => Any)[] = [
    (record: Any) => record,
    (record: Any) => s.lazy(() => record),
    (record: Any) => s.refine(record, Boolean),
    compile<Any>,
  ];
  const Open = s.coded("op", {
    ping: ["PING", s.record({})],
    gone: ["X", s.retired(s.record({}))],
  }, { unknown: "other" });

  it("drops the absent marks that would end its vector, and no others", () => {
    for (const wrap of wrappers) {
      const Op = s.coded("op", {
        note: [300, wrap(Note)],
        list: [2, wrap(s.extend(Note, { ids: s.rest(s.array(s.uint)) }))],
      }) as Any;
      const absent = new Uint8Array(0);
      assertLaidOut(Op, { op: "note", id: 0 }, [300, 0]);
      assertLaidOut(Op, { op: "note", id: 1, text: "" }, [300, 1, ""]);
      assertLaidOut(Op, { op: "note", id: 1, size: 0 }, [300, 1, 0, absent, 0]);
      assertLaidOut(Op, { op: "note", id: 1, size: null }, [
        300,
        1,
        0,
        absent,
        "",
      ]);
      assertLaidOut(Op, { op: "list", id: 1, ids: [] }, [2, 1]);
      assertLaidOut(Op, { op: "list", id: 1, ids: [0] }, [
        2,
        1,
        0,
        absent,
        absent,
        0,
      ]);
    }
    const Counts = s.coded("op", {
      a: [
        1,
        s.record({
          before: s.optional(s.string),
          list: s.counted(s.array(s.optional(s.string))),
          after: s.optional(s.string),
        }),
      ],
    });
    assertLaidOut(Counts, { op: "a", list: [] }, [1, 0, 0]);
    assertLaidOut(Counts, { op: "a", list: [undefined] }, [1, 0, 1, 0]);
  });

  it("skips, keeps or refuses extra elements as a record does", () => {
    for (const wrap of wrappers) {
      const Op = s.coded("op", {
        a: [1, wrap(Pair)],
        b: [2, wrap(Pair)],
      }) as Any;
      const bytes = packed(1, "k", new Uint8Array(0), "new");
      assertEquals(unwrap(s.decode(Op, bytes, { keepUnknown: false })), {
        op: "a",
        key: "k",
      });
      const kept = unwrap(s.decode(Op, bytes));
      assertEquals(unwrap(s.encode(Op, kept)), bytes);
      assertEquals(unwrap(s.encode(Op, { ...kept, op: "b" })), packed(2, "k"));
      assertEquals(faultOf(s.decode(Op, bytes, { exact: true })), [
        "invalid-value",
        [],
        3,
      ]);
      assertEquals(faultOf(s.decode(Op, packed(1, "k", "x"))), [
        "type-mismatch",
        ["count"],
        2,
      ]);
      assertEquals(faultOf(s.encode(Op, { op: "a", key: "k", count: "x" })), [
        "type-mismatch",
        ["count"],
        2,
      ]);
      assertEquals(s.decode(Op, packed(1, "k"), { maxDepth: 1 }).ok, true);
      assertEquals(
        s.encode(Op, { op: "a", key: "k" }, { maxDepth: 1 }).ok,
        true,
      );
    }
  });

  it("passes an unknown code on, and never a retired one", () => {
    assertLaidOut(Open, {
      op: "other",
      code: "NEW",
      elements: [1n, "x", Uint8Array.of(2)],
    }, ["NEW", 1, "x", Uint8Array.of(2)]);
    assertEquals(
      unwrap(toJson(Open, { op: "other", code: "N", elements: [1] })),
      { op: "other", code: "N", elements: [1] },
    );
    assertEquals(
      errorOf(s.fromVector(Open, ["X"])).message,
      'Cannot decode: code "X" at offset 2 is retired',
    );
    assertEquals(errorOf(s.fromVector(Open, [1])).kind, "type-mismatch");
    assertEquals(errorOf(s.fromVector(Open, [])).kind, "missing-field");
    for (
      const [members, kind, path] of [
        [{ code: "PING", elements: [] }, "invalid-value", ["code"]],
        [{ code: "X", elements: [] }, "invalid-value", ["code"]],
        [{ code: 1, elements: [] }, "type-mismatch", ["code"]],
        [{ elements: [] }, "missing-field", ["code"]],
        [{ code: "N" }, "missing-field", ["elements"]],
        [{ code: "N", elements: [1, null] }, "type-mismatch", ["elements", 1]],
      ] as const
    ) {
      const value = { op: "other", ...members } as never;
      for (const result of [s.encode(Open, value), fromJson(Open, value)]) {
        assertEquals(faultOf(result).slice(0, 2), [kind, path]);
      }
      assertEquals(
        Open["~standard"].validate(value).issues?.map((issue) => issue.path),
        [path],
      );
    }
    const Numbered = s.coded("op", { a: [1, s.record({})] }, {
      unknown: "other",
    });
    const value = unwrap(s.fromVector(Numbered, [2 ** 53 - 1]));
    assertEquals(value.op === "other" && value.code + 1, 2 ** 53);
    assertEquals(faultOf(s.fromVector(Numbered, [2n ** 53n])), [
      "overflow",
      [],
      0,
    ]);
  });

  it("may be a graph's node, unless an unknown case could hold positions", () => {
    type Link = { op: "link"; next: Link[] } | {
      op: "other";
      code: number;
      elements: (bigint | string | Uint8Array)[];
    };
    const Graph = s.graph<Link>((ref) =>
      s.coded("op", { link: [1, s.record({ next: s.rest(s.array(ref)) })] }, {
        unknown: "other",
      })
    );
    const bytes = packed(packed(1, 0, 1), packed(9));
    const root = unwrap(s.decode(Graph, bytes));
    assert(root.op === "link" && root.next[0] === root);
    assertEquals(unwrap(s.encode(Graph, root)), bytes);
    const holding = unwrap(s.decode(Graph, packed(packed(1, 1), packed(9, 0))));
    assertEquals(faultOf(s.encode(Graph, holding)), ["invalid-value", [1], 1]);
  });

  it("takes any tag and any name", () => {
    assertLaidOut(s.coded("__proto__", { 404: [1, Pair] }), {
      ["__proto__"]: "404",
      key: "k",
    }, [1, "k"]);
  });

  it("is checked where it is defined", () => {
    const empty = s.record({});
    for (
      const [cases, words] of [
        [{}, "at least one"],
        [{ a: empty }, "a pair"],
        [{ a: [1, empty], b: [1, empty] }, "unique"],
        [{ a: [1, empty], b: ["1", empty] }, '"b"'],
        [{ a: [1, s.uint] }, "must be a record"],
        [{ a: [1, s.record({ op: s.uint })] }, 'no field "op"'],
      ] as const
    ) malformed(() => s.coded("op", cases as never), words);
    malformed(
      () => s.coded("op", { a: [1, empty] }, { unknown: "a" }),
      "no case has",
    );
    malformed(
      () => s.coded("code", { a: [1, empty] }, { unknown: "b" }),
      "cannot be",
    );
    const Late = s.coded("op", { a: [1, s.lazy(() => s.array(s.uint))] });
    assertEquals(errorOf(s.fromVector(Late, [1])).kind, "invalid-input");
  });
});

describe("rest and counted", () => {
  const around = (field: Any): Any => s.record({ id: s.uint, field });

  it("spread each collection, under each wrapper", () => {
    const collections: [Any, unknown, number, Elements][] = [
      [s.array(s.string), ["a", "b"], 2, ["a", "b"]],
      [s.array(s.string), [], 0, []],
      [s.array(Pair), [{ key: "k", count: 1 }], 1, [packed("k", 1)]],
      [s.set(s.uint), new Set([5]), 1, [5]],
      [s.map(s.uint, s.string), new Map([[5, "a"]]), 1, [5, "a"]],
      [s.dict(s.uint), { a: 1, b: 2 }, 2, ["a", 1, "b", 2]],
      [s.array(s.uint), Array(200).fill(1), 200, Array(200).fill(1)],
    ];
    const wrappers: ((inner: Any) => Any)[] = [
      (inner) => inner,
      (inner) => s.constrain<object, unknown>(inner, { maxLength: 200 }),
      (inner) => s.doc(inner, "x"),
      (inner) => s.lazy(() => inner),
      (inner) => s.refine(inner, Boolean),
      (inner) =>
        s.transform(inner, {
          decode: (value) => value,
          encode: (value) => value,
        }),
      compile,
    ];
    for (const [collection, field, count, elements] of collections) {
      for (const inner of wrappers.map((wrap) => wrap(collection))) {
        assertLaidOut(around(s.doc(s.rest(inner), "x")), { id: 9, field }, [
          9,
          ...elements,
        ]);
        assertLaidOut(
          s.extend(around(s.counted(inner)), { crc: s.uint } as never) as never,
          { id: 9, field, crc: 7 },
          [9, count, ...elements, 7],
        );
      }
    }
  });

  it("put every field of a flat item in the vector, and no kept element", () => {
    const List = s.array(Pair);
    const field = [{ key: "a" }, { key: "b", count: 2 }];
    const elements = ["a", new Uint8Array(0), "b", 2];
    assertLaidOut(around(s.rest(List, { flat: true })), { id: 9, field }, [
      9,
      ...elements,
    ]);
    assertLaidOut(around(s.counted(s.lazy(() => List), { flat: true })), {
      id: 9,
      field,
    }, [9, 2, ...elements]);
    const Flat = around(
      s.rest(s.constrain(List, { maxLength: 2 }), { flat: true }),
    );
    assertEquals(faultOf(s.fromVector(Flat, [9, "a", 1, "b"])), [
      "missing-field",
      ["field", 1, "count"],
      4,
    ]);
    assertEquals(faultOf(s.fromVector(Flat, [9, "a", 1, "b", "x"])), [
      "type-mismatch",
      ["field", 1, "count"],
      4,
    ]);
    assertEquals(faultOf(s.fromVector(Flat, [9, "a", 1, "b", 1, "c", 1])), [
      "invalid-value",
      ["field"],
      1,
    ]);
    assertEquals(
      faultOf(s.encode(Flat, { id: 9, field: [{ key: "a" }, {}] })),
      ["missing-field", ["field", 1, "key"], 3],
    );
    const kept = unwrap(
      s.fromVector(Pair, ["a", 1, "new"], { keepUnknown: true }),
    );
    assertEquals(unwrap(s.toVector(Flat, { id: 9, field: [kept, kept] })), [
      9n,
      "a",
      1n,
      "a",
      1n,
    ]);
  });

  it("blame the count for a counted that is too long, and keep what follows one", () => {
    const Short = around(
      s.counted(s.constrain(s.array(s.uint), { maxLength: 1 })),
    );
    const result = s.fromVector(Short, [9, 2, 1, 1]);
    assertEquals([...faultOf(result), errorOf(result).offset], [
      "invalid-value",
      ["field"],
      1,
      3,
    ]);
    assertEquals(
      errorOf(
        s.fromVector(around(s.counted(s.dict(s.uint))), [9, 2, "a", "x", "b"]),
      ).kind,
      "missing-field",
    );
    const bytes = packed(9, 1, 5, "new");
    assertEquals(
      unwrap(
        s.encode(Short, unwrap(s.decode(Short, bytes, { keepUnknown: true }))),
      ),
      bytes,
    );
    assertEquals(faultOf(s.decode(Short, bytes, { exact: true })), [
      "invalid-value",
      [],
      3,
    ]);
  });

  it("are always there, but JSON may leave out a rest collection", () => {
    const Tail = s.record({
      id: s.optional(s.uint),
      tail: s.rest(s.dict(s.uint)),
    });
    assertEquals(unwrap(s.fromVector(Tail, [])), { tail: {} });
    assertEquals([
      unwrap(fromJson(Tail, {})),
      unwrap(fromJson(Tail, { tail: null })),
    ], [{ tail: {} }, { tail: {} }]);
    assertEquals(faultOf(s.encode(Tail, {} as never)), ["missing-field", [
      "tail",
    ], 1]);
    assertEquals(
      errorOf(fromJson(around(s.counted(s.array(s.uint))), { id: 1 })).kind,
      "missing-field",
    );
    assertEquals(
      errorOf(fromJson(Message, { version: 1 })).kind,
      "missing-field",
    );
  });

  it("list each faulty item for a form, and catch a getter", () => {
    const Form = s.refine(
      s.record({
        a: s.counted(s.array(Pair), { flat: true }),
        b: s.counted(s.set(s.uint)),
        c: s.rest(s.array(s.uint)),
      }),
      Boolean,
    );
    const value = { a: [5, { key: 1 }, { key: "k" }], b: 3, c: [1, "x"] };
    assertEquals(
      Form["~standard"].validate(value).issues?.map(({ path }) => path),
      [["a", 0], ["a", 1, "key"], ["b"], ["c", 1]],
    );
    const hostile = Object.defineProperty({ id: 1 }, "field", { get: boom });
    assertEquals(faultOf(s.encode(around(s.rest(s.array(s.uint))), hostile)), [
      "invalid-input",
      ["field"],
      1,
    ]);
  });

  it("count a level each, and each element once", () => {
    const Chain: Any = s.coded("op", {
      end: [0, s.record({})],
      more: [1, s.lazy(() => s.record({ next: s.rest(Chain) }))],
    });
    const chain = (links: number) => packed(...Array(links).fill(1), 0);
    const deepest = unwrap(s.decode(Chain, chain(63)));
    assertEquals([
      s.encode(Chain, deepest).ok,
      s.encode(Chain, { op: "more", next: deepest }).ok,
    ], [true, false]);
    assertEquals(errorOf(s.decode(Chain, chain(64))).kind, "limit-exceeded");
    assertEquals(
      errorOf(s.decode(Chain, chain(50_000), { maxDepth: Infinity })).kind,
      "limit-exceeded",
    );

    const Flat = around(s.counted(s.array(Pair), { flat: true }));
    const value = {
      id: 9,
      field: [{ key: "a", count: 1 }, { key: "b", count: 1 }],
    };
    for (
      const [options, isRead] of [[{ maxDepth: 3, maxElements: 6 }, true], [{
        maxDepth: 2,
      }, false], [{ maxElements: 5 }, false]] as const
    ) {
      assertEquals([
        s.decode(Flat, packed(9, 2, "a", 1, "b", 1), options).ok,
        fromJson(Flat, value, options).ok,
      ], [isRead, isRead]);
    }
  });

  it("weigh a flat item as one more element", async () => {
    const Flat = s.record({
      items: s.rest(s.array(s.record({ n: s.uint })), { flat: true }),
    });
    const body = (count: number) =>
      new Response(unwrap(s.encode(s.array(s.uint), Array(count).fill(0))));
    assertEquals((await decodeBody(Flat, body(2 ** 17))).ok, true);
    assertEquals(
      errorOf(await decodeBody(Flat, body(2 ** 17 + 1))).kind,
      "limit-exceeded",
    );
  });

  it("stand only as a record's field", () => {
    const [tail, list] = [s.rest(s.array(s.uint)), s.counted(s.array(s.uint))];
    for (const spread of [tail, list, s.doc(tail, "x")] as Any[]) {
      for (
        const define of [
          s.array,
          s.set,
          s.dict,
          s.optional,
          s.nullable,
          s.retired,
          s.rest,
          (inner: Any) => s.tuple([inner]),
          (inner: Any) => s.union({ inner }),
          (inner: Any) => s.refine(inner, Boolean),
          (inner: Any) => s.constrain<object, unknown>(inner, {}),
          (inner: Any) => s.partial(s.record({ inner })),
        ] as ((inner: Any) => unknown)[]
      ) malformed(() => define(spread), "must be a record's field");
      for (
        const result of [
          s.encode(spread, []),
          s.fromVector(spread, []),
          toJson(spread, []),
          fromJson(spread, []),
          s.fromVector(around(s.lazy(() => spread)), [1, 0]),
        ]
      ) {
        assertEquals(faultOf(result)[0], "invalid-input");
      }
      assertEquals(spread["~standard"].validate([]).issues?.length, 1);
    }
    const Tailed = s.extend(s.record({ id: s.uint, name: s.string }), { tail });
    malformed(() => s.extend(Tailed, { more: s.uint }), "cannot follow a rest");
    assertLaidOut(s.omit(Tailed, ["name"]), { id: 1, tail: [2] }, [1, 2]);
    assertLaidOut(s.pick(Tailed, ["tail"]), { tail: [2] }, [2]);
  });

  it("take only what can be spread", () => {
    const flat = { flat: true };
    for (
      const inner of [
        s.uint,
        Pair,
        s.optional(s.array(s.uint)),
        s.tuple([]),
        s.graph(() => Pair),
      ] as Any[]
    ) malformed(() => s.rest(inner), "rest needs");
    malformed(() => s.counted(s.coded("op", { a: [1, Pair] })), "got coded");
    for (
      const inner of [s.dict(Pair), s.refine(s.array(Pair), Boolean)] as Any[]
    ) malformed(() => s.rest(inner, flat), "flat needs");
    for (
      const item of [
        s.uint,
        s.record({}),
        s.optional(Pair),
        around(s.counted(s.array(s.uint))),
      ] as Any[]
    ) {
      malformed(() => s.rest(s.array(item), flat), "A flat item");
    }
    malformed(
      () => s.rest(s.array(Pair), { flat: "yes" as never }),
      "a boolean",
    );
    assertStringIncludes(
      errorOf(s.fromVector(around(s.rest(s.lazy(() => s.uint))), [1])).message,
      "rest needs",
    );
  });
});

describe("exact", () => {
  it("refuses the first extra element of any record or tuple", async () => {
    const Outer = s.record({ pair: Pair, tuple: s.tuple([s.uint]) });
    for (const schema of [Outer, compile(Outer)]) {
      for (
        const [bytes, path, element, offset] of [
          [packed(packed("k", 1, 2, 3), packed(1)), ["pair"], 0, 9],
          [packed(packed("k"), packed(1, 2)), ["tuple"], 1, 12],
          [packed(packed("k"), packed(1), "x", "y"), [], 2, 12],
        ] as const
      ) {
        assertEquals(s.decode(schema, bytes).ok, true);
        for (
          const result of [
            s.decode(schema, bytes, { exact: true }),
            await decodeBody(schema, new Response(bytes), { exact: true }),
          ]
        ) {
          assertEquals([
            ...faultOf(result),
            (errorOf<object>(result) as { offset: number }).offset,
          ], ["invalid-value", path, element, offset]);
        }
      }
    }
  });

  it("is checked as an option, and leaves JSON alone", async () => {
    for (
      const options of [{ exact: true, keepUnknown: true }, {
        exact: 1 as never,
      }]
    ) {
      assertEquals(
        errorOf(s.decode(Pair, packed("k"), options)).kind,
        "invalid-input",
      );
      assertEquals(
        errorOf(await decodeBody(Pair, new Response(packed("k")), options))
          .kind,
        "invalid-input",
      );
    }
    assertEquals(
      unwrap(fromJson(Pair, { key: "k", extra: 1 }, { exact: true } as never)),
      { key: "k" },
    );
  });
});
