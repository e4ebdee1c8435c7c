import { define, vectorLayout } from "../define.ts";
import { defineOwn } from "../define_own.ts";
import { FAILED } from "../decoding.ts";
import { enterPairs, isIndex, KeyReader } from "../keys/keys.ts";
import { liveNodeOf, nodeOf } from "../node.ts";
import type { Schema } from "../types.ts";
import { isObject } from "./record.ts";
import { string } from "./string.ts";

/** The largest array index. */
const LAST_INDEX = 2 ** 32 - 2;

/**
 * An object with any string keys, as a map from strings. `__proto__` is a key
 * like any other. A path names a value by its key.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(s.toVector(s.dict(s.uint), { a: 1 }), { ok: true, value: ["a", 1n] });
 * ```
 */
export function dict<T, Input>(
  value: Schema<T, Input>,
): Schema<Record<string, T>, { readonly [key: string]: Input }> {
  const node = liveNodeOf(value, "a dict's value");
  const keyNode = nodeOf(string, "a dict's key");
  return define({ kind: "dict", value: node }, {
    layout: vectorLayout,
    write(encoding, value) {
      if (!isObject(value)) return encoding.mismatch("an object", value);
      const keys = Object.keys(value);
      const start = encoding.enter(keys.length * 2);
      if (start < 0) return false;
      for (const [i, key] of keys.entries()) {
        if (!encoding.writer.string(key)) {
          return encoding.within(2 * i, i, "key");
        }
        if (!encoding.member(node, value, key)) {
          return encoding.within(2 * i + 1, key);
        }
      }
      return encoding.leave(start);
    },
    read(decoding) {
      const outerEnd = decoding.reader.end;
      const count = enterPairs(decoding);
      if (count < 0) return FAILED;
      const object: Record<string, unknown> = {};
      const keys = new KeyReader(decoding, keyNode, {
        has: (key: string) => Object.hasOwn(object, key),
        delete: (key: string) => delete object[key],
      }, count);
      let isSparse = false;
      for (let i = 0; i < count; i++) {
        const key = keys.next() as string | typeof FAILED;
        if (key === FAILED) return decoding.within(2 * i, i, "key");
        if (!isSparse && isIndex(key)) {
          // Else the key "1000" alone makes the engine reserve a thousand slots.
          object[LAST_INDEX] = 0;
          isSparse = delete object[LAST_INDEX];
        }
        const value = decoding.weigh(1) ? node.read(decoding) : FAILED;
        if (value === FAILED) return decoding.within(2 * i + 1, key);
        if (key in object) defineOwn(object, key, value);
        else object[key] = value;
      }
      return decoding.leave(outerEnd, object);
    },
  });
}
