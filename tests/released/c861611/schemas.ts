// Schemas of every kind that c861611 has, with names that clash in Go and C++.

import * as s from "@nir3x/variantvector/schema";

export const Money = s.record({
  cents: s.i64("compact"),
  currency: s.enumOf(["other", "eur"], { open: true }),
});
export const Price = Money;
export const Tree: s.Schema<unknown, never> = s.record({
  children: s.array(s.lazy(() => Tree)),
  next: s.optional(s.lazy(() => Tree)),
});
export const Grade = s.enumOf(["A+", "A", "A-"]);
export const Tags = s.set(s.string);
export const Born = s.optional(s.date("compact"));
const Shared = s.record({ x: s.int("compact") });

export const Everything = s.record({
  scalars: s.tuple([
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
  ]),
  samples: s.typedArray(Int16Array),
  floats: s.float32Array,
  net: Money,
  gross: s.optional(Money, { cents: 5n, currency: "eur" }),
  fax: s.retired(s.string),
  note: s.optional(s.nullable(s.refine(s.string, Boolean))),
  seen: s.nullable(s.uint),
  index: s.map(s.uint, s.dict(s.set(s.string))),
  weights: s.map(s.float("compact"), s.bool),
  id: s.union({ serial: s.uint, old: s.retired(s.bool), tree: Tree }),
  shape: s.tagged("type", {
    dot: s.record({}),
    circle: s.record({ radius: s.float("compact") }),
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
