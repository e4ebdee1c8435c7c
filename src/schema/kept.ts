// What a newer schema added stays with the value that was read, under a symbol of the schema
// that read it. So a spread of the value keeps it, and no other schema writes it.

import { defineOwn } from "./define_own.ts";

/** Packed elements, and the case of a union in which they were read. */
export type Kept = [
  count: number,
  elements: Uint8Array,
  caseName: string | undefined,
];

export type Keeper = Record<symbol, Kept | undefined>;

const KEY_NAME = "variantvector.kept";

export function newKeptKey(): symbol {
  return Symbol(KEY_NAME);
}

/** A deep copy for a check, which might refuse a symbol. An instance of a class stays as it is. */
export function withoutKept(root: unknown): unknown {
  const copies = new Map<object, object>();
  function copyOf(value: unknown): unknown {
    if (typeof value !== "object" || value === null) return value;
    const copy = copies.get(value) ?? emptyLike(value);
    if (copy) copies.set(value, copy);
    return copy ?? value;
  }
  const result = copyOf(root);
  // The loop also takes what is added meanwhile, so a long chain needs no stack.
  for (const [original, copy] of copies) {
    if (copy instanceof Map) {
      (original as typeof copy).forEach((item, key) =>
        copy.set(key, copyOf(item))
      );
    }
    for (const key of Reflect.ownKeys({ ...original })) {
      if (typeof key === "symbol" && key.description === KEY_NAME) continue;
      defineOwn(copy, key, copyOf(Reflect.get(original, key)));
    }
  }
  return result;
}

function emptyLike(value: object): object | undefined {
  const prototype = Object.getPrototypeOf(value);
  if (prototype === Array.prototype) return [];
  if (prototype === Map.prototype) return new Map();
  return prototype === Object.prototype ? {} : undefined;
}
