import * as s from "@nir3x/variantvector/schema";

const Money = s.record({
  cents: s.i64("compact"),
  currency: s.enumOf(["other", "eur"], { open: true }),
});

export const Tree: s.Schema<unknown, never> = s.record({
  children: s.array(s.lazy(() => Tree)),
});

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
  net: Money,
  gross: s.optional(Money, { cents: 5n, currency: "eur" }),
  fax: s.retired(s.string),
  note: s.optional(s.nullable(s.refine(s.string, Boolean))),
  index: s.map(s.uint, s.dict(s.set(s.string))),
  id: s.union({ serial: s.uint, old: s.retired(s.bool), tree: Tree }),
  shape: s.tagged("type", {
    dot: s.record({}),
    circle: s.record({ radius: s.float("compact") }),
  }),
});
