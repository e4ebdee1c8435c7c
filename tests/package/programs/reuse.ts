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

// @ts-expect-error: a number has no length.
s.constrain(s.uint, { maxLength: 1 });
// @ts-expect-error: a string has no min.
s.constrain(s.string, { min: 1 });
// @ts-expect-error: it is no case.
s.union({ a: Named }, { unknown: "b" });
