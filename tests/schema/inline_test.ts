import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unpack, unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import {
  compare,
  describe,
  fromDescription,
  fromJson,
  toJson,
  toJsonSchema,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { cast, faultOf, offsetOf, packed } from "../support/foreign.ts";
import { errorOf } from "../support/results.ts";

const Tip = s.coded("tip", {
  none: [0, s.record({})],
  some: [1, s.record({ cents: s.uint })],
});
const Body = s.coded("type", {
  sale: [
    2,
    s.record({
      amount: s.int("cast"),
      currency: s.string,
      extra: s.inline(Tip),
    }),
  ],
});
const Frame = s.record({ seq: s.uint, body: s.inline(Body), crc: s.uint });

const sale = (extra: s.Infer<typeof Tip>): s.Infer<typeof Frame> => ({
  seq: 7,
  body: { type: "sale", amount: -5, currency: "EUR", extra },
  crc: 99,
});

const Note = s.record({ id: s.uint, text: s.optional(s.string) });
const Noted = s.record({ note: s.inline(Note), crc: s.optional(s.uint) });

const vectorOf = <T>(schema: s.Schema<unknown, T>, value: T) =>
  unwrap(unpack(unwrap(s.encode(schema, value)), { integers: "number" }));

suite("inline", () => {
  for (
    const [vector, value] of [
      [[7, 2, cast(-5), "EUR", 0, 99], sale({ tip: "none" })],
      [[7, 2, cast(-5), "EUR", 1, 50, 99], sale({ tip: "some", cents: 50 })],
    ] as const
  ) {
    for (
      const [name, schema] of Object.entries({
        plain: Frame,
        compiled: compile(Frame),
      })
    ) {
      it(`reads a tip of ${value.body.extra.tip}, ${name}`, () =>
        assertEquals(s.decode(schema, packed(...vector)), { ok: true, value }));

      it(`writes a tip of ${value.body.extra.tip}, ${name}`, () =>
        assertEquals(unwrap(s.encode(schema, value)), packed(...vector)));
    }
  }

  it("gives a fault its place in the outer vector", () => {
    const vector = [7, 2, 5, "EUR", 1, "50", 99];
    const result = s.decode(Frame, packed(...vector));
    assertEquals([faultOf(result), errorOf(result).offset], [
      ["type-mismatch", ["body", "extra", "cents"], 5],
      offsetOf(vector, 5),
    ]);
  });

  it("counts its elements in the place of a later fault", () => {
    const value = { ...sale({ tip: "some", cents: 1 }), crc: -1 };
    assertEquals(faultOf(s.encode(Frame, value)), ["out-of-range", ["crc"], 6]);
  });

  it("writes an absent field as its mark", () =>
    assertEquals(vectorOf(Noted, { note: { id: 1 }, crc: 9 }), [1, 0, 9]));

  it("writes the absent fields that end a case", () => {
    const Coded = s.record({
      body: s.inline(s.coded("t", { a: [3, Note] })),
      crc: s.uint,
    });
    assertEquals(vectorOf(Coded, { body: { t: "a", id: 1 }, crc: 9 }), [
      3,
      1,
      0,
      9,
    ]);
  });

  it("keeps its marks at the end of a case that drops its own", () => {
    const Outer = s.coded("t", { a: [3, Noted] });
    assertEquals(vectorOf(Outer, { t: "a", note: { id: 1 } }), [3, 1, 0]);
  });

  it("needs even an optional field", () =>
    assertEquals(faultOf(s.decode(Noted, packed(1))), ["missing-field", [
      "note",
      "text",
    ], 1]));

  it("needs its code", () =>
    assertEquals(faultOf(s.decode(Frame, packed(7))), ["missing-field", [
      "body",
    ], 1]));

  it("leaves extra elements to its record", () => {
    const bytes = packed(1, "a", 9, "newer");
    assertEquals(
      unwrap(s.encode(Noted, unwrap(s.decode(Noted, bytes)))),
      bytes,
    );
    assertEquals(faultOf(s.decode(Noted, bytes, { exact: true })), [
      "invalid-value",
      [],
      3,
    ]);
  });

  it("does not write what its value kept elsewhere", () => {
    const note = unwrap(s.decode(Note, packed(1, "a", "newer")));
    assertEquals(vectorOf(Noted, { note, crc: 9 }), [1, "a", 9]);
  });

  it("holds a counted, under hooks", () => {
    const Ids = s.refine(
      s.record({ ids: s.counted(s.array(s.uint)) }),
      ({ ids }) => ids.length > 0,
    );
    const Batch = s.record({
      batch: s.doc(s.inline(s.lazy(() => Ids)), "Some."),
      crc: s.uint,
    });
    assertEquals(unwrap(s.fromVector(Batch, [2, 7, 8, 9])), {
      batch: { ids: [7, 8] },
      crc: 9,
    });
    assertEquals(faultOf(s.fromVector(Batch, [0, 9])), ["invalid-value", [
      "batch",
    ], 0]);
  });

  it("counts one level of depth", () => {
    const value = sale({ tip: "none" });
    const bytes = unwrap(s.encode(Frame, value, { maxDepth: 3 }));
    assertEquals(
      [
        s.decode(Frame, bytes, { maxDepth: 3 }),
        s.decode(Frame, bytes, { maxDepth: 2 }),
        s.encode(Frame, value, { maxDepth: 2 }),
      ]
        .map((result) => result.ok || result.error.kind),
      [true, "limit-exceeded", "limit-exceeded"],
    );
  });

  it("spends only the elements that are on the wire, in JSON too", () => {
    const value = sale({ tip: "none" });
    const [bytes, json] = [
      unwrap(s.encode(Frame, value)),
      unwrap(toJson(Frame, value)),
    ];
    for (const maxElements of [5, 6]) {
      assertEquals(
        [
          s.decode(Frame, bytes, { maxElements }).ok,
          fromJson(Frame, json, { maxElements }).ok,
        ],
        [maxElements === 6, maxElements === 6],
      );
    }
  });

  it("lists each issue of a form", () => {
    const value = {
      seq: 1,
      body: {
        type: "sale",
        amount: 0.5,
        currency: "EUR",
        extra: { tip: "all" },
      },
      crc: "",
    };
    const { issues } = Frame["~standard"].validate(value) as unknown as {
      issues: { path: unknown }[];
    };
    assertEquals(issues.map(({ path }) => path), [["body", "amount"], [
      "body",
      "extra",
      "tip",
    ], ["crc"]]);
  });

  it("is just its schema in JSON", () => {
    const Nested = s.record({ note: Note, crc: s.optional(s.uint) });
    assertEquals(unwrap(toJson(Noted, { note: { id: 1 } })), {
      note: { id: 1 },
    });
    assertEquals(toJsonSchema(Noted), toJsonSchema(Nested));
  });

  it("needs format 5 of a description", () => {
    const description = describe({ Frame });
    assertEquals(description.version, 5);
    assertEquals(describe(unwrap(fromDescription(description))), description);
    assertStringIncludes(
      errorOf(fromDescription({ ...description, version: 4 })).message,
      "needs version 5",
    );
  });
});

suite("a malformed inline", () => {
  const inline = () => s.inline(Note);
  const Rest = s.record({ all: s.rest(s.array(s.uint)) });
  for (
    const [name, define, words] of [
      ["of a scalar", () => s.inline(s.uint), "a record or a coded, got uint"],
      ["of an optional", () => s.inline(s.optional(Note)), "got optional"],
      ["of a tagged", () => s.inline(s.tagged("t", { a: Note })), "got tagged"],
      ["of an empty record", () => s.inline(s.record({})), "an empty record"],
      ["with a rest", () => s.inline(Rest), "hold a rest"],
      [
        "with a rest in a case",
        () => s.inline(s.coded("t", { a: [1, Rest] })),
        "hold a rest",
      ],
      [
        "with unknown",
        () => s.inline(s.coded("t", { a: [1, Note] }, { unknown: "b" })),
        "have unknown",
      ],
      [
        "under optional",
        () => s.optional(inline()),
        "must be a record's field",
      ],
      ["as an item", () => s.array(inline()), "must be a record's field"],
      ["in a partial", () => s.partial(Noted), "must be a record's field"],
      [
        "in a flat item",
        () => s.counted(s.array(Noted), { flat: true }),
        "no rest, counted or inline",
      ],
    ] as const
  ) {
    it(`throws ${name}`, () => void assertThrows(define, TypeError, words));
  }

  it("is refused at its first use if it holds itself", () => {
    const Chain: s.Schema<unknown, never> = s.coded("t", {
      end: [0, s.record({})],
      more: [1, s.record({ next: s.inline(s.lazy(() => Chain)) })],
    });
    assertStringIncludes(
      errorOf(s.decode(Chain, packed(1, 0))).message,
      "cannot hold itself",
    );
    assertThrows(() => describe({ Chain }), TypeError, "cannot hold itself");
  });

  it("may hold itself inside a vector", () => {
    const Tree: s.Schema<unknown, never> = s.record({
      node: s.inline(s.record({ children: s.array(s.lazy(() => Tree)) })),
    });
    assertEquals(unwrap(s.decode(Tree, packed(packed(packed(packed()))))), {
      node: { children: [{ node: { children: [] } }] },
    });
  });
});

suite("a change inside an inline", () => {
  const Longer = s.extend(Note, { more: s.optional(s.uint) });
  const field = (inner: s.Schema<unknown, never>) =>
    describe({ T: s.record({ x: s.inline(inner) }) });
  const coded = (record: s.Schema<object, never>) =>
    s.coded("t", { a: [1, record] });
  for (
    const [name, before, after, severity] of [
      ["an appended field", field(Note), field(Longer), "breaking"],
      [
        "a field appended to a case",
        field(coded(Note)),
        field(coded(Longer)),
        "breaking",
      ],
      [
        "a new case",
        field(coded(Note)),
        field(s.coded("t", { a: [1, Note], b: [2, Longer] })),
        "readers-first",
      ],
      [
        "a new name",
        field(Note),
        field(s.record({ key: s.uint, text: s.optional(s.string) })),
        "safe",
      ],
      [
        "a vector of its own",
        field(Note),
        describe({ T: s.record({ x: Note }) }),
        "breaking",
      ],
    ] as const
  ) {
    it(`is ${severity} for ${name}`, () =>
      assertEquals(compare(before, after).map(({ severity }) => severity), [
        severity,
      ]));
  }
});
