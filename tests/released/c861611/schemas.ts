// Schemas of every kind that c861611 has, with names that clash in Go and C++.

import * as s from "@nir3x/variantvector/schema";

export const Money = s.record({
  cents: s.i64,
  currency: s.enumOf(["other", "eur"], { unknown: "other" }),
});
export const Price = Money;
export const Tree: s.Schema<unknown, never> = s.record({
  children: s.array(s.lazy(() => Tree)),
  next: s.optional(s.lazy(() => Tree)),
});
export const Grade = s.enumOf(["A+", "A", "A-"]);
export const Tags = s.set(s.string);
export const Born = s.optional(s.date);
const Shared = s.record({ x: s.int });

export const Everything = s.record({
  scalars: s.tuple([
    s.uint,
    s.u64,
    s.int,
    s.i64,
    s.bool,
    s.float,
    s.date,
    s.string,
    s.bytes,
    s.bits,
    s.uuid,
    s.json,
  ]),
  samples: s.typedArray(Int16Array),
  floats: s.float32Array,
  net: Money,
  gross: s.optional(Money, { cents: 5n, currency: "eur" }),
  fax: s.retired(s.string),
  note: s.optional(s.nullable(s.refine(s.string, Boolean))),
  seen: s.nullable(s.uint),
  index: s.map(s.uint, s.dict(s.set(s.string))),
  weights: s.map(s.float, s.bool),
  id: s.union({ serial: s.uint, old: s.retired(s.bool), tree: Tree }),
  shape: s.tagged("type", {
    dot: s.record({}),
    circle: s.record({ radius: s.float }),
  }),
  from: Shared,
  to: Shared,
  user_id: s.uint,
  userId: s.uint,
  class: Grade,
  marshalBinary: s.transform(s.uint, { decode: String, encode: Number }),
  setFallbacks: s.optional(s.uint, 3),
  interface: s.string,
});
