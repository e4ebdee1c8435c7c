// Randomly built schemas, each with an arbitrary of its values.

import fc from "fast-check";
import * as s from "../../src/schema/mod.ts";
import { blob, text, uint64 } from "./arbitraries.ts";

export interface Sample {
  /** How the schema was built, to show when a property fails. */
  name: string;
  schema: s.Schema<unknown, unknown>;
  values: fc.Arbitrary<unknown>;
}

function sample(
  name: string,
  schema: s.Schema<unknown, never>,
  values: fc.Arbitrary<unknown>,
): Sample {
  return { name, schema, values, [fc.toStringMethod]: () => name } as never;
}

const few = { maxLength: 4 };
const dates = fc.date({ noInvalidDate: true });

const keys = [
  sample("uint", s.uint, fc.maxSafeNat()),
  sample("u64", s.u64, uint64),
  sample("int", s.int, fc.maxSafeInteger()),
  sample("i64", s.i64, uint64.map((value) => BigInt.asIntN(64, value))),
  sample("bool", s.bool, fc.boolean()),
  sample("enumOf", s.enumOf(["a", "b", "c"]), fc.constantFrom("a", "b", "c")),
  sample("string", s.string, text),
];

const scalars = [
  ...keys,
  sample("float", s.float, fc.double()),
  sample("date", s.date, dates),
  sample("bytes", s.bytes, blob),
  sample("bits", s.bits, fc.array(fc.boolean(), { maxLength: 20 })),
  sample("float32Array", s.float32Array, fc.float32Array({ noNaN: true })),
  sample("float64Array", s.float64Array, fc.float64Array({ noNaN: true })),
];

const optionalOf = ({ name, schema, values }: Sample) =>
  sample(
    `optional(${name})`,
    s.optional(schema),
    fc.option(values, { nil: undefined }),
  );

const retiredOf = ({ name, schema }: Sample) =>
  sample(`retired(${name})`, s.retired(schema), fc.constant(undefined));

const namesOf = (samples: Sample[]) =>
  samples.map(({ name }) => name).join(", ");
const membersOf = (samples: Sample[]) =>
  Object.fromEntries(samples.map(({ schema }, i) => [`m${i}`, schema]));

const recordOf = (fields: Sample[]) =>
  sample(
    `record(${namesOf(fields)})`,
    s.record(membersOf(fields)),
    fc.tuple(...fields.map(({ values }) => values)).map((values) =>
      Object.fromEntries(
        values.map((value, i) => [`m${i}`, value]).filter(([, value]) =>
          value !== undefined
        ),
      )
    ),
  );

const { any } = fc.letrec<{ any: Sample; slot: Sample }>((tie) => ({
  slot: fc.oneof(tie("any"), tie("any").map(optionalOf)),
  any: fc.oneof(
    { maxDepth: 3, withCrossShrink: true },
    { arbitrary: fc.constantFrom(...scalars), weight: 3 },
    {
      arbitrary: fc.array(
        fc.oneof(tie("slot"), tie("slot"), tie("any").map(retiredOf)),
        few,
      )
        .map(recordOf),
      weight: 2,
    },
    tie("slot").map(({ name, schema, values }) =>
      sample(`array(${name})`, s.array(schema), fc.array(values, few))
    ),
    fc.tuple(fc.constantFrom(...keys), tie("slot")).map(([key, value]) =>
      sample(
        `map(${namesOf([key, value])})`,
        s.map(key.schema, value.schema),
        fc.array(fc.tuple(key.values, value.values), few).map((entries) =>
          new Map(entries)
        ),
      )
    ),
    fc.array(tie("slot"), { minLength: 1, maxLength: 3 }).map((cases) =>
      sample(
        `union(${namesOf(cases)})`,
        s.union(membersOf(cases)),
        fc.oneof(...cases.map(({ values }, i) =>
          values.map((value) => ({ kind: `m${i}`, value }))
        )),
      )
    ),
    tie("any").map(({ name, schema, values }) =>
      sample(`lazy(${name})`, s.lazy(() => schema), values)
    ),
    tie("any").map(({ name, schema, values }) =>
      sample(
        `transform(${name})`,
        s.transform(schema, {
          decode: (boxed) => ({ boxed }),
          encode: ({ boxed }) => boxed,
        }),
        values.map((boxed) => ({ boxed })),
      )
    ),
  ),
}));

export const anySchema = any;

export const schemaAndValue = anySchema
  .chain((sample) => fc.tuple(fc.constant(sample), sample.values));
