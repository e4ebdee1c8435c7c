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

const Note = s.record({ id: s.int("cast16"), text: s.optional(s.string) });
const Tip = s.coded("tip", { none: ["", s.record({})], some: ["$", Note] });

/** The kinds for a program that has its own layout. */
export const EveryLayout = s.record({
  level: s.enumOf({ debug: 10, info: 300 }),
  method: s.optional(s.enumOf({ get: "GET" }, { open: true }), "get"),
  tip: s.inline(Tip),
  notes: s.counted(s.constrain(s.array(Note), { maxLength: 3 }), {
    flat: true,
  }),
  note: s.inline(s.record({ note: s.inline(Note), old: s.retired(s.uint) })),
  body: s.rest(s.coded("type", {
    note: [0, Note],
    tipped: [
      1,
      s.record({ tip: s.inline(Tip), ratio: s.optional(s.float("bits32")) }),
    ],
    gone: [2, s.retired(Note)],
    metrics: [
      200,
      s.record({
        at: s.optional(s.date("nanoseconds")),
        values: s.rest(s.map(s.byteString, s.variant)),
      }),
    ],
  }, { unknown: "other" })),
});
