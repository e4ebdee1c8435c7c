// Randomly built schemas of every kind, each with an arbitrary of its values.

import fc from "fast-check";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import { hostileName, valuesOf } from "./values.ts";

// deno-lint-ignore no-explicit-any
type Any = s.Schema<any, any>;

export interface Sample {
  schema: s.Schema<unknown, unknown>;
  values: fc.Arbitrary<unknown>;
}

const SCALARS: Any[] = [
  s.uint,
  s.u64,
  s.int("compact"),
  s.i64("compact"),
  s.bool,
  s.float("compact"),
  s.date("compact"),
  s.string,
  s.bytes,
  s.bits,
  s.uuid,
  s.json,
  s.enumOf(["a", "b", "c"]),
  s.enumOf(["other", "x"], { open: true }),
  s.float32Array,
  s.float64Array,
  ...[
    Int8Array,
    Uint8Array,
    Uint8ClampedArray,
    Int16Array,
    Uint16Array,
    Int32Array,
    Uint32Array,
    BigInt64Array,
    BigUint64Array,
  ]
    .map((Type) => s.typedArray<ArrayBufferView>(Type)),
];

const BOUNDED: Any[] = [
  s.constrain(s.uint, { min: 1, max: 200 }),
  s.constrain(s.int("compact"), { min: -100 }),
  s.constrain(s.u64, { max: 2n ** 60n }),
  s.constrain(s.i64("compact"), { min: -(2n ** 60n), max: 2 ** 40 }),
  s.constrain(s.float("compact"), { min: -0.5 }),
  s.constrain(s.string, { minLength: 1, maxLength: 9 }),
  s.constrain(s.bytes, { maxLength: 9 }),
];

const ownScalar = fc.oneof(
  fc.constantFrom(...BOUNDED),
  fc.constantFrom(...SCALARS),
  fc.constantFrom(...SCALARS.slice(0, 14)),
  fc.constantFrom<Any>(s.string, s.uint),
);

const FOREIGN_SCALARS: Any[] = [
  s.float("bits"),
  s.float("bits32"),
  s.int("cast"),
  s.i64("cast"),
  ...(["cast32", "cast16", "cast8"] as const).map((form) => s.int(form)),
  ...(["seconds", "milliseconds", "microseconds", "nanoseconds"] as const).map((
    unit,
  ) => s.date(unit)),
  s.enumOf({ debug: 10, info: 300 }),
  s.enumOf({ low: 7, high: 2 ** 40 }, { open: true }),
  s.enumOf({ none: "", put: "PUT" }),
  s.enumOf({ other: "?", get: "GET" }, { open: true }),
  s.byteString,
  s.constrain(s.byteString, { maxLength: 9 }),
  s.constrain(s.float("bits32"), { min: -0.1 }),
  s.constrain(s.int("cast"), { max: 100 }),
  s.constrain(s.int("cast8"), { min: -100, max: 1000 }),
];

const CODES = [[7, 0, 200, 2 ** 40, 3, 1, 9], [
  "a",
  "",
  "é",
  "7",
  "GET",
  "__proto__",
  "gone",
]];

const boxed = (schema: Any): Any =>
  s.transform(schema, {
    decode: (boxed) => ({ boxed }),
    encode: ({ boxed }) => boxed,
  });

function recursive(leaf: Any): Any {
  const self: Any = s.lazy(() => tree);
  const tree = s.record({
    leaf,
    next: s.optional(self),
    more: s.dict(s.nullable(self)),
  });
  return tree;
}

function chain(leaf: Any): Any {
  const link: Any = s.coded("op", {
    end: [0, s.record({})],
    more: [1, s.lazy(() => s.record({ leaf, next: s.rest(link) }))],
  });
  return link;
}

const same = (schema: Any): Any => schema;
const refined = (schema: Any): Any => s.refine(schema, () => true);
const deferred = (schema: Any): Any => s.lazy(() => schema);
const documented = (schema: Any): Any => s.doc(schema, "A doc.");
const short = (schema: Any): Any =>
  s.constrain<object, unknown>(schema, { maxLength: 3 });

const holdsNull = (schema: Any) => nodeOf(schema, "schema").layout().holdsNull;

/** Schemas whose fields and cases are called by `name`. */
export function schemasNamedBy(
  name: fc.Arbitrary<string>,
): fc.Arbitrary<Sample> {
  const scalar = fc.oneof(
    { arbitrary: ownScalar, weight: 3 },
    fc.constantFrom(...FOREIGN_SCALARS),
  );
  const members = (member: fc.Arbitrary<Any>, minLength = 0, maxLength = 6) =>
    fc.uniqueArray(fc.tuple(name, member), {
      minLength,
      maxLength,
      selector: ([name]) => name,
    })
      .map((entries): Record<string, Any> => Object.fromEntries(entries));

  const wrapped = (schema: fc.Arbitrary<Any>, ...wrappers: (typeof same)[]) =>
    fc.tuple(
      schema,
      fc.constantFrom(same, same, deferred, documented, ...wrappers),
    ).map(([schema, wrap]) => wrap(schema));

  function foreignLayouts(
    slot: fc.Arbitrary<Any>,
    field: fc.Arbitrary<Any>,
  ): fc.Arbitrary<Any> {
    const item = fc.oneof(scalar, slot, fc.constant<Any>(s.variant));
    const collection = wrapped(
      fc.oneof(
        item.map((item): Any => s.array(item)),
        item.map((value): Any => s.dict(value)),
        scalar.map((item): Any => s.set(item)),
        fc.tuple(scalar, item).map(([key, value]): Any => s.map(key, value)),
      ),
      short,
      refined,
      boxed,
    );
    const fields = (minLength: number) =>
      members(fc.oneof(item, field), minLength);
    const flat = wrapped(
      wrapped(fields(1).map((fields): Any => s.record(fields)), refined).map((
        item,
      ): Any => s.array(item)),
      short,
    );
    const spread = (make: typeof s.rest) =>
      fc.oneof(
        collection.map((inner): Any => make(inner)),
        flat.map((inner): Any => s.doc(make(inner, { flat: true }), "Flat.")),
      );
    const codedOf = (
      record: fc.Arbitrary<Any>,
      isOpen: fc.Arbitrary<boolean>,
    ) =>
      fc.tuple(
        members(wrapped(record, refined), 1),
        fc.constantFrom(...CODES),
        isOpen,
      )
        .map(([cases, codes, isOpen]): Any =>
          s.coded(
            "tag",
            Object.fromEntries(
              Object.entries({ ...cases, gone: s.retired(s.record({})) }).map((
                [name, record],
                i,
              ) => [name, [codes[i], record]]),
            ) as never,
            { unknown: isOpen ? "unknown" : undefined },
          ) as never
        );
    const inlineOf = (field: fc.Arbitrary<Any>) => {
      const record = (minLength: number) =>
        members(field, minLength, 3).map((fields): Any => s.record(fields));
      return wrapped(
        fc.oneof(record(1), codedOf(record(0), fc.constant(false))),
        refined,
        boxed,
      ).map((inner): Any => s.inline(inner));
    };
    const inner = fc.oneof(item, field, field, spread(s.counted));
    const inline = inlineOf(
      fc.oneof({ arbitrary: inner, weight: 4 }, inlineOf(item)),
    );
    const recordEndingIn = (last: fc.Arbitrary<Any | undefined>) =>
      fc.tuple(members(fc.oneof({ arbitrary: inner, weight: 5 }, inline)), last)
        .map(([fields, tail]): Any =>
          s.record({ ...fields, ...tail && { tail } })
        );
    const record = recordEndingIn(
      fc.option(spread(s.rest), { nil: undefined, freq: 2 }),
    );
    const coded = codedOf(record, fc.boolean());
    return fc.oneof(
      record,
      coded,
      recordEndingIn(
        wrapped(coded, refined, boxed).map((inner) => s.rest(inner)),
      ),
      scalar.map(chain),
    );
  }

  const { slot } = fc.letrec<Record<"any" | "slot" | "field" | "record", Any>>((
    tie,
  ) => ({
    // JSON has three states only where a key can be left out.
    slot: fc.oneof(
      { arbitrary: tie("any"), weight: 5 },
      tie("any").map((schema) =>
        holdsNull(schema) ? schema : s.optional(schema)
      ),
      tie("any").map((schema) => s.nullable(schema)),
    ),
    field: fc.oneof(
      { arbitrary: tie("slot"), weight: 6 },
      tie("any").map((schema): Any => s.optional(schema)),
      tie("any").map((schema): Any => s.optional(s.nullable(schema))),
      tie("any").map((schema) => s.retired(schema) as never),
      fc.tuple(tie("any"), fc.nat()).map(([schema, seed]): Any =>
        s.optional(schema, fc.sample(valuesOf(schema), { seed, numRuns: 1 })[0])
      ),
    ),
    record: members(tie("field")).map((fields): Any => s.record(fields)),
    any: fc.oneof(
      { maxDepth: 3, withCrossShrink: true },
      { arbitrary: scalar, weight: 8 },
      { arbitrary: tie("record"), weight: 5 },
      { arbitrary: foreignLayouts(tie("slot"), tie("field")), weight: 5 },
      fc.array(tie("slot"), { maxLength: 3 }).map((items): Any =>
        s.tuple(items)
      ),
      { arbitrary: tie("slot").map((item) => s.array(item)), weight: 2 },
      scalar.map((item) => s.set(item)),
      fc.tuple(fc.oneof(scalar, fc.constant(boxed(s.uint))), tie("slot")).map((
        [key, value],
      ) => s.map(key, value)),
      tie("slot").map((value) => s.dict(value)),
      members(tie("slot"), 1).map((cases): Any =>
        s.union({ ...cases, gone: s.retired(s.uint) }) as never
      ),
      members(tie("record"), 1).map((cases): Any => s.tagged("tag", cases)),
      tie("any").map((schema) => s.lazy(() => schema)),
      tie("any").map(boxed),
      tie("any").map((schema) => s.refine(schema, () => true)),
      tie("any").map((shared): Any =>
        s.record({ left: shared, right: shared })
      ),
      scalar.map(recursive),
      tie("any").map((schema) => s.doc(schema, '*/ A \\\n"doc" ??/')),
      fc.tuple(tie("slot"), fc.nat(2)).map(([item, kind]): Any =>
        s.constrain<object, unknown>(
          [s.array(item), s.dict(item), s.map(s.uint, item)][kind] as Any,
          { maxLength: 3 },
        )
      ),
      fc.tuple(tie("record"), fc.boolean()).map(([known, isTagged]): Any => {
        const cases = {
          other: s.record({ count: s.optional(s.uint, 7) }),
          known,
        };
        return isTagged
          ? s.tagged("tag", cases, { unknown: "other" })
          : s.union(cases, { unknown: "other" });
      }),
      tie("record").map((record): Any =>
        s.partial(s.extend(record, { last: s.uint } as never)) as never
      ),
      scalar.map((leaf): Any =>
        s.graph<object>((ref) => s.record({ leaf, links: s.array(ref) }))
      ),
    ),
  }));

  return slot.map((schema) => ({
    schema,
    values: valuesOf(schema),
    [fc.toStringMethod]: () => JSON.stringify(describe({ T: schema })),
  }));
}

export const plainName = fc.nat(11).map((i) => `m${i}`);

export const anySchema = schemasNamedBy(
  fc.oneof(plainName, plainName, hostileName),
);

/** Those that a compiler gets through quickly, and whose description has this pattern. */
export const smallSchema = (pattern = /./) =>
  anySchema.filter(({ schema }) => {
    const text = JSON.stringify(describe({ T: schema }));
    return text.length < 4000 && pattern.test(text);
  });

export const schemaAndValue = anySchema
  .chain((sample) => fc.tuple(fc.constant(sample), sample.values));
