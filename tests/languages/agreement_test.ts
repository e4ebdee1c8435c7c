// TypeScript, Go and C++ give one verdict. SEED chooses other schemas.

import { nodeOf } from "../../src/schema/node.ts";
import { assert, assertEquals, assertLess } from "@std/assert";
import { concat } from "@std/bytes";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import process from "node:process";
import { unpack, unwrap } from "../../mod.ts";
import {
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { damage, edits, seeded } from "../support/arbitraries.ts";
import { EveryLayout, Everything, Tree } from "../support/every_kind.ts";
import { fromHex, toHex } from "../support/hex.ts";
import { damageJson, jsonEdits } from "../support/json_edits.ts";
import { plainPack } from "../support/plain_codec.ts";
import { editDescription, schemaEdits } from "../support/schema_edits.ts";
import { smallSchema } from "../support/schemas.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { valuesOf } from "../support/values.ts";
import {
  type Answer,
  ask,
  buildCpp,
  buildGo,
  type Case,
  cppDriver,
  goDriver,
  isGenerated,
} from "./drivers.ts";

type Any = s.Schema<unknown, unknown>;

const seed = Number(process.env.SEED ?? seeded().seed);
const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number, salt = 0) =>
  fc.sample(arbitrary, { seed: seed + salt, numRuns, unbiased: true });
const EDGE = { maxElements: 2 ** 18, maxDepth: 64 };

const schemas: Record<string, Any> = {};
const cases: (Case & { isWrittenHere?: boolean })[] = [];

/** Sound vectors that lack the last elements of a message. */
function shortened(bytes: Uint8Array): Uint8Array[] {
  const elements = unwrap(unpack(bytes, { invalidUtf8: "bytes" }));
  return elements.slice(0, 40).map((_, count) =>
    plainPack(elements.slice(0, count))
  );
}

/** Adds versions of a schema, each of which gets the good and damaged messages of all. */
function add(...versions: Any[]): string {
  const types = versions.map((schema) => {
    const type = `T${Object.keys(schemas).length}Root`;
    schemas[type] = schema;
    return type;
  });
  for (const writer of versions) {
    for (const value of sample(valuesOf(writer), 12, cases.length)) {
      const bytes = unwrap(s.encode(writer, value));
      for (const type of types) {
        cases.push({
          type,
          bytes,
          ...EDGE,
          isWrittenHere: schemas[type] === writer,
        });
        cases.push({
          type,
          bytes,
          maxElements: cases.length % 9,
          maxDepth: 64,
        });
        cases.push({
          type,
          bytes,
          maxElements: 2 ** 18,
          maxDepth: cases.length % 4,
        });
        for (const short of shortened(bytes)) {
          cases.push({ type, bytes: short, ...EDGE });
        }
        for (const changes of sample(edits, 20, cases.length)) {
          cases.push({ type, bytes: damage(bytes, changes), ...EDGE });
        }
      }
    }
  }
  return types[0]!;
}

/** An edit may retire the last case, or take away the end of a recursion. */
function hasValues(schema: unknown): boolean {
  try {
    return Boolean(valuesOf(schema));
  } catch {
    return false;
  }
}

for (
  const [{ schema }, changes] of sample(
    fc.tuple(
      fc.oneof(
        { arbitrary: smallSchema(), weight: 3 },
        smallSchema(/"(inline|counted|rest)"/),
      ),
      schemaEdits,
    ),
    40,
  )
) {
  const before = describe({ T: schema });
  const versions = [before, editDescription(before, changes)]
    .filter(isGenerated).map(fromDescription);
  add(
    ...versions.flatMap((version, i) =>
      version.ok && nodeOf(version.value.T, "T").kind !== "retired" &&
        (i === 0 || hasValues(version.value.T))
        ? [version.value.T as Any]
        : []
    ),
  );
}

const List: Any = s.optional(s.array(s.lazy(() => List))) as Any;
const Expression: Any = s.union({
  leaf: s.int("compact"),
  sum: s.tuple([
    s.lazy(() => Expression),
    s.nullable(s.lazy(() => Expression)),
  ]),
}) as Any;
const Chain: Any = s.record({
  next: s.optional(s.nullable(s.lazy(() => Chain))),
}) as Any;
for (
  const schema of [
    unwrap(fromDescription(describe({ Everything }))).Everything!,
    EveryLayout,
    List,
    Expression,
    Chain,
  ]
) add(schema as Any);

// What random damage seldom comes to.
const vector = (...items: Parameters<typeof plainPack>[0]) => plainPack(items);
let deep = vector(vector());
for (let i = 0; i < 200; i++) deep = vector(vector(deep));
const SPECIAL: [s.Schema<unknown, never>, Uint8Array[]][] = [
  [Tree, [
    deep,
    fromHex("01 02 04 c3ffff 02"),
    fromHex("01 02 ff ffffffffffffffff"),
    new Uint8Array(0),
  ]],
  [s.set(s.float("compact")), [
    vector(0, 0x80),
    vector(0xf87f, 0xf9ff),
    vector(1, 2),
  ]],
  [s.set(s.enumOf(["a", "b"], { open: true })), [vector(0, 7), vector(1, 7)]],
  [s.map(s.date("compact"), s.bool), [
    vector(1, 1, 1, 0),
    vector(1, 1, 2),
    vector(17_280_000_000_000_002n, 1),
  ]],
  [s.map(s.bool, s.uuid), [
    vector(1, new Uint8Array(16), 1, new Uint8Array(16)),
  ]],
  [s.dict(s.int("compact")), [
    vector("a", 1, "a", 2),
    vector("\0é", 2n ** 54n),
    vector("__proto__", 2n ** 54n - 1n),
  ]],
  [s.set(s.json), [
    vector("1", "1.0"),
    vector("0", "-0"),
    vector('"a"', '"\\u0061"'),
    vector('"😀é\\n"', ' "\\ud83d\\uDE00\\u00e9\\u000a"'),
    vector('"é"', '"e"', '"\\/"', "-1", "1", "1e1", "true", "[]", "[ ]"),
    vector("1e2", "100.0"),
    vector("null", " null"),
    vector("1e999"),
    vector("[".repeat(70)),
    vector("[1,"),
  ]],
  [
    s.json,
    [
      ...'{x {} [] nul null 01 -  -0 1. .5 1e 1E+2 [1,] {"a":1,} {"a"} {1:1} "\\x" "\\u12" "\\ud800" "\t" "é" tru true1 []] \ufeff1'
        .split(" "),
      ' [ 1 , { "a" : [ ] } ]\n',
      ...[53n, 63n, 64n, 70n, 1023n, 1024n].flatMap((power) =>
        [-1n, 0n, 1n, 2n].map((step) => `[-${(1n << power) + step}]`)
      ),
      "18446744073709552000",
      "9007199254740993.0",
      `1${"0".repeat(30)}`,
    ].map((text) => vector(text)),
  ],
  [s.record({ note: s.optional(s.string) }), [vector(2n ** 63n), vector(1)]],
  [
    s.constrain(s.dict(s.constrain(s.string, { minLength: 2 })), {
      maxLength: 1,
    }),
    [
      vector("a", "😀"),
      vector("a", "😀é"),
      vector("a", 1, "b", 1),
      vector(1, 2, 3),
    ],
  ],
  [
    s.tagged("t", { other: s.record({ n: s.optional(s.uint, 7) }) }, {
      unknown: "other",
    }),
    [vector(1, "x"), vector(2n ** 63n, 0), fromHex("02 0001 0101ff")],
  ],
  [s.set(s.float("bits32")), [
    vector(0, 2 ** 31),
    vector(0x7fc0_0000, 0xffc0_0001),
    vector(2 ** 32),
  ]],
  ...(["seconds", "milliseconds", "microseconds", "nanoseconds"] as const).map(
    (unit, i): typeof SPECIAL[number] => {
      const limit = 8_640_000_000_000n * 1000n ** BigInt(i);
      const zero = -62_135_596_800n * 1000n ** BigInt(i);
      const counts = [
        limit,
        limit + 1n,
        limit + 999n,
        limit + 1000n,
        -limit,
        -limit - 1n,
        zero,
        zero + 1n,
        -1n,
        2n ** 63n,
      ];
      return [
        s.date(unit),
        counts.map((count) => vector(BigInt.asUintN(64, count))),
      ];
    },
  ),
  [s.record({ old: s.retired(s.string) }), [fromHex("02 0101ff 0101ff")]],
  [
    s.coded("t", { a: [1, s.record({})], b: [2, s.retired(s.record({}))] }, {
      unknown: "other",
    }),
    [
      vector(2),
      vector(2n ** 53n),
      vector(3, 1, "x", new Uint8Array(1)),
      fromHex("02 0003 0101ff"),
      fromHex("01 8000 8002"),
    ],
  ],
  [
    s.record({
      pairs: s.rest(s.constrain(s.dict(s.optional(s.uint)), { maxLength: 1 })),
    }),
    [vector("a"), vector("a", 1, "b"), concat([vector("a"), fromHex("0001")])],
  ],
  [
    s.record({ ids: s.counted(s.array(s.uint)), crc: s.optional(s.uint) }),
    [vector(2n ** 63n, 1), vector(2, 1), vector(200, ...Array(200).fill(1), 9)],
  ],
  [s.bits, [
    vector(fromHex("03 0f")),
    vector(fromHex("09 01")),
    vector(fromHex("e1000000")),
  ]],
];
for (const [schema, inputs] of SPECIAL) {
  const type = add(schema as Any);
  cases.push(...inputs.map((bytes) => ({ type, bytes, ...EDGE })));
}

// A description gives a graph back as its table, with its refs checked.
const GRAPHS: [s.Schema<unknown, never>, unknown[], Uint8Array[]][] = [
  [
    s.graph<object>((ref) =>
      s.record({ name: s.string, parent: s.optional(ref) })
    ),
    [[{ name: "a", parent: 1 }, { name: "b", parent: 0 }]],
    [fromHex("01 02 06 02 01 01 61 00 63"), vector(), vector(vector("a", 1))],
  ],
  [
    s.array(
      s.graph<object>((ref) =>
        s.tagged("t", {
          leaf: s.record({}),
          fork: s.record({ to: s.array(ref), by: s.dict(ref) }),
        })
      ),
    ),
    [[[{ t: "fork", to: [2, 1], by: { a: 0 } }, { t: "leaf" }, { t: "leaf" }], [
      { t: "fork", to: [0], by: {} },
    ]]],
    [vector(vector(vector(0, vector())), vector())],
  ],
];
const tables: { type: string; text: string }[] = [];
for (const [Graph, values, inputs] of GRAPHS) {
  const type = `T${Object.keys(schemas).length}Root`;
  const Table = schemas[type] = unwrap(fromDescription(describe({ Graph })))
    .Graph as Any;
  const good = values.map((value) => unwrap(s.encode(Table, value)));
  const damaged = good.flatMap((bytes) =>
    sample(edits, 300).map((changes) => damage(bytes, changes))
  );
  cases.push(
    ...[...good, ...damaged, ...inputs].map((bytes) => ({
      type,
      bytes,
      ...EDGE,
    })),
  );
  const text = JSON.stringify(values[0]);
  tables.push(
    ...[text, text.replace("0", "7"), "[]", "[[]]"].map((text) => ({
      type,
      text,
    })),
  );
}

const types = Object.keys(schemas);
const kindsOf = Object.fromEntries(
  types.map((type) => [type, JSON.stringify(describe({ T: schemas[type]! }))]),
);

function assertAgrees(
  program: string,
  chosen: typeof cases,
  mayReorder: RegExp,
) {
  const answers = ask(program, chosen);
  assertEquals(answers.length, chosen.length);
  const seen = new Set<string>();
  chosen.forEach(({ type, bytes, isWrittenHere, ...limits }, i) => {
    const [schema, answer]: [Any, Answer] = [schemas[type]!, answers[i]!];
    const about = `${toHex(bytes)} under ${JSON.stringify(limits)} as ${
      kindsOf[type]
    }`;
    const expected = s.decode(schema, bytes, limits);
    seen.add(expected.ok ? "ok" : expected.error.kind);
    if (!expected.ok) {
      const { kind, offset, path } = expected.error;
      return assertEquals([answer, about], [{ kind, offset, path }, about]);
    }
    // They take a table for a graph, which cannot write what it kept.
    const keepsInGraph = kindsOf[type]!.includes('"graph"') &&
      !s.decode(schema, bytes, { exact: true }).ok;
    if (keepsInGraph && "kind" in answer) {
      return assertEquals([answer.kind, answer.offset], ["invalid-value", 0]);
    }
    assert(
      answer instanceof Uint8Array,
      `${JSON.stringify(answer)} for ${about}`,
    );
    assertEquals([unwrap(s.decode(schema, answer)), about], [
      expected.value,
      about,
    ]);
    // Others keep JSON text and a zero's sign as they came, and the order of keys that JavaScript sorts.
    if (
      mayReorder.test(kindsOf[type]!) ||
      !isWrittenHere && /"(json|dict|set|map)"/.test(kindsOf[type]!)
    ) return;
    assertEquals([toHex(answer), about], [
      toHex(unwrap(s.encode(schema, expected.value))),
      about,
    ]);
  });
  assertLess(8, seen.size, [...seen].join());
}

suite("generated code reads and writes as TypeScript does", () => {
  it("in Go", () =>
    inScratchFolder((folder) =>
      assertAgrees(
        buildGo(folder, describe(schemas), goDriver(types)),
        cases,
        /"(map|dict)"/,
      )
    ));

  it("in Go's JSON form", () =>
    inScratchFolder((folder) => {
      const texts = types.slice(0, -GRAPHS.length).flatMap((type, i) =>
        sample(
          fc.tuple(
            valuesOf(schemas[type]),
            fc.array(jsonEdits, { minLength: 4, maxLength: 4 }),
          ),
          8,
          i,
        ).flatMap(([value, damages]) => {
          const json = unwrap(toJson(schemas[type]!, value));
          return [json, ...damages.map((changes) => damageJson(json, changes))]
            .map((each) => ({ type, text: JSON.stringify(each) ?? "null" }));
        })
      ).filter(({ text }) => !/\\ud[89a-f]/.test(text)).concat(tables);
      const program = buildGo(
        folder,
        describe(schemas),
        goDriver(types, "JSON"),
        { json: true },
      );
      const answers = ask(
        program,
        texts.map(({ type, text }) => ({
          type,
          bytes: new TextEncoder().encode(text),
          ...EDGE,
        })),
      );
      let refused = 0;
      texts.forEach(({ type, text }, i) => {
        const [schema, answer, about] = [
          schemas[type]!,
          answers[i]!,
          `${text} as ${kindsOf[type]}`,
        ];
        // Go has the digits of a long integer, which JSON.parse has rounded.
        if (
          /[^"\d.-]-?\d{16}|^-?\d{16}/.test(text) &&
          !fromJson(schema, JSON.parse(text)).ok
        ) return;
        const expected = fromJson(schema, JSON.parse(text));
        assertEquals([answer instanceof Uint8Array, about], [
          expected.ok,
          about,
        ]);
        if (!expected.ok) {
          // Go goes through a dict in the order of its keys, and so may meet another fault first.
          const { kind } = kindsOf[type]!.includes('"dict"')
            ? expected.error
            : answer as { kind: string };
          assertEquals([kind, about], [expected.error.kind, about]);
          return void refused++;
        }
        const json = JSON.parse(new TextDecoder().decode(answer as Uint8Array));
        assertEquals([unwrap(fromJson(schema, json)), about], [
          expected.value,
          about,
        ]);
        if (!kindsOf[type]!.includes('"map"')) {
          // A Set cannot hold -0, which Go keeps.
          const held = (json: unknown) =>
            kindsOf[type]!.includes('"set"')
              ? JSON.parse(JSON.stringify(json))
              : json;
          assertEquals([held(json), about], [
            held(unwrap(toJson(schema, expected.value))),
            about,
          ]);
        }
      });
      assertLess(100, refused);
    }));

  it("in C++, from two headers", () =>
    inScratchFolder((folder) => {
      const halves = [0, 1].map((half) =>
        describe(Object.fromEntries(
          Object.entries(schemas).filter((_, i) => i % 2 === half),
        ))
      );
      assertAgrees(
        buildCpp(folder, halves, cppDriver(types)),
        cases,
        /^$/,
      );
    }));
});
