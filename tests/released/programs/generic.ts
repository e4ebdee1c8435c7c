import { type Result, unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";

export function copy<T>(schema: s.Schema<T>, value: T): T {
  return unwrap(s.decode(schema, unwrap(s.encode(schema, value))));
}

export function load<S extends s.Schema<unknown, never>>(
  schema: S,
  bytes: Uint8Array,
): Result<s.Infer<S>, s.SchemaDecodeError> {
  return s.decode(schema, bytes);
}

export function maybeList<T, Input>(
  item: s.Schema<T, Input>,
): s.Schema<T[] | undefined, readonly Input[] | null | undefined> {
  return s.optional(s.array(item));
}

export function orElse<T, Input>(
  schema: s.Schema<T, Input>,
  fallback: NonNullable<Input>,
): s.Schema<Exclude<T, undefined>, Input | null | undefined> {
  return s.optional(schema, fallback);
}

export class Store<T, Input = T> {
  readonly #schema: s.Schema<T, Input>;
  #bytes: Uint8Array = new Uint8Array(0);
  constructor(schema: s.Schema<T, Input>) {
    this.#schema = schema;
  }
  put(value: Input): this {
    this.#bytes = unwrap(s.encode(this.#schema, value));
    return this;
  }
  get(): T {
    return unwrap(s.decode(this.#schema, this.#bytes));
  }
}

const paged = <T, Input>(item: s.Schema<T, Input>) =>
  s.record({ items: s.array(item), total: s.uint });

export const registry: Record<string, s.Schema<unknown, never>> = {
  flag: s.bool,
  gone: s.retired(s.float64Array),
  names: s.enumOf<"a" | "b">(["a", "b"]),
};

export function run(): string {
  const page = new Store(paged(s.string)).put({ items: ["a", "b"], total: 2 })
    .get();
  const list: string[] | undefined = new Store(maybeList(s.string)).put(["x"])
    .get();
  const five: number = unwrap(load(orElse(s.uint, 5), Uint8Array.of(0)));
  const bytes: Uint8Array = copy(s.bytes, Uint8Array.of(3));
  return [page.items, page.total, list, five, copy(s.bool, true), bytes].join(
    " ",
  );
}
