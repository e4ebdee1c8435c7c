// Inferred types that a declaration file must be able to name.

import * as s from "@nir3x/variantvector/schema";

export const Either = s.union({ a: s.uint, old: s.retired(s.bool) });
export const User = s.record({ id: s.optional(Either), data: s.bytes });
export const Link = s.transform(s.string, {
  decode: (text) => new URL(text),
  encode: (url) => url.href,
});
export const decoded = s.decode(User, new Uint8Array(1));
export const encoded = s.encode(User, { data: new ArrayBuffer(1) });
export const vector = s.toVector(s.uint, 1);
export const { decode, fromVector } = s;
export const problem = decoded.ok ? undefined : decoded.error;
export const cut = problem?.kind === "truncated" ? problem : undefined;

export const paged = <T>(item: s.Schema<T>) =>
  s.record({ items: s.array(item), next: s.optional(item) });
export const orError = <T, Input>(value: s.Schema<T, Input>) =>
  s.union({ value, error: s.string });
export const boxed = <S extends s.Schema<unknown, never>>(value: S) =>
  s.record({ value });
export const recordOf = <
  Fields extends Record<string, s.Schema<unknown, never>>,
>(fields: Fields) => s.record(fields);
export const unionOf = <Cases extends Record<string, s.Schema<unknown, never>>>(
  cases: Cases,
) => s.union(cases);
export const read = <T>(schema: s.Schema<T>, bytes: Uint8Array) =>
  s.decode(schema, bytes);

// @ts-expect-error: the types are there, and are not any.
s.encode(User, { data: "text" });

export const Event = s.tagged("type", {
  seen: s.record({
    id: s.uuid,
    extra: s.json,
    at: s.tuple([s.float("compact"), s.float("compact")]),
  }),
});
export const Samples = s.dict(s.nullable(s.typedArray(Int16Array)));
export const pairOf = <T>(item: s.Schema<T>) =>
  s.tuple([item, s.set(s.refine(item, Boolean))]);
export const taggedWith = <T extends object>(only: s.Schema<T>) =>
  s.tagged("type", { only });
