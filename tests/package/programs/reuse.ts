import * as s from "@nir3x/variantvector/schema";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  <T>() => T extends B ? 1 : 2 ? true : false;

export const Product = s.doc(
  s.record({
    id: s.u64,
    name: s.constrain(s.string, { maxLength: 9 }),
    note: s.nullable(s.string),
    stock: s.optional(s.uint, 0),
  }),
  "A product",
);
export const Tagged = s.extend(Product, {
  tags: s.optional(s.array(s.string)),
});
export const Named = s.pick(Product, ["name"]);
export const Patch = s.partial(s.omit(Product, ["id"]));

// An intersection or a `Pick` would not be the same as these.
export const flat: [
  Same<
    s.Infer<typeof Tagged>,
    {
      id: bigint;
      name: string;
      note: string | null;
      stock: number;
      tags?: string[];
    }
  >,
  Same<s.Infer<typeof Named>, { name: string }>,
  Same<
    s.Infer<typeof Patch>,
    { name?: string; note?: string | null; stock?: number }
  >,
] = [true, true, true];

export const patch = s.encode(Patch, { note: null });
export const defaulted = s.encode(Tagged, { id: 1n, name: "", note: null });

export interface Syntax {
  name: string;
  parent?: Syntax;
  children: Syntax[];
}
export const Syntax = s.graph<Syntax>((ref) =>
  s.record({ name: s.string, parent: s.optional(ref), children: s.array(ref) })
);
export const Open = s.tagged("type", { other: s.record({}), a: Named }, {
  unknown: "other",
});

export const Level = s.enumOf(["low", "high"], { open: true });
export const Lettered = s.enumOf({ low: "l" }, { open: true });
export const stored = s.decode(s.bytes, Uint8Array.of(1, 2, 0));
export const reply = stored.ok && new Response(stored.value);

// @ts-expect-error: a number names its form.
s.record({ celsius: s.float });
// @ts-expect-error: a verdict is a boolean.
s.refine(s.uint, (count) => count > 0 || "Too small");
// @ts-expect-error: an enum is open, and has no name for the unknown.
s.enumOf(["other"], { unknown: "other" });
// @ts-expect-error: null cannot clear a field that cannot hold it.
s.encode(s.partial(Tagged), { tags: null });
// @ts-expect-error: a number has no length.
s.constrain(s.uint, { maxLength: 1 });
// @ts-expect-error: a string has no min.
s.constrain(s.string, { min: 1 });
// @ts-expect-error: it is no case.
s.union({ a: Named }, { unknown: "b" });
