import { classOf } from "../../core/errors.ts";
import { define, vectorLayout } from "../define.ts";
import { FAILED } from "../decoding.ts";
import { enterPairs, keyNodeOf, KeyReader, uniqueKeys } from "../keys/keys.ts";
import { liveNodeOf, type Node } from "../node.ts";
import type { Schema } from "../types.ts";

/**
 * A Map, as a vector of key, value, key, value in insertion order. Keys are
 * scalars, and a repeated one is an error. A path names an entry by position,
 * as in `[2, "key"]`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const vector = s.toVector(s.map(s.string, s.uint), new Map([["a", 1]]));
 * assertEquals(vector, { ok: true, value: ["a", 1n] });
 * ```
 */
export function map<K, KeyInput, V, ValueInput>(
  key: Schema<K, KeyInput>,
  value: Schema<V, ValueInput>,
): Schema<Map<K, V>, ReadonlyMap<KeyInput, ValueInput>> {
  const keyNode = keyNodeOf(key, "a map's key");
  const valueNode = liveNodeOf(value, "a map's value");
  return define({ kind: "map", key: keyNode, value: valueNode }, {
    layout: vectorLayout,
    write(encoding, value) {
      if (!(value instanceof Map) && classOf(value) !== "Map") {
        return encoding.mismatch("a Map", value);
      }
      // A copy, since a hook could change the Map after its count is written.
      const entries = Array.from(
        value as Map<unknown, unknown>,
        ([key, value]) => ({ key, value }),
      );
      const start = encoding.enter(entries.length * 2);
      if (start < 0) return false;
      const unique = uniqueKeys(keyNode);
      let element = 0;
      const writeEntry: Node["write"] = (encoding, entry) =>
        (encoding.member(unique, entry as object, "key") ||
          encoding.within(-1, "key")) &&
        (element++,
          encoding.member(valueNode, entry as object, "value") ||
          encoding.within(-1, "value"));
      const entryNode = { write: writeEntry };
      for (let i = 0; i < entries.length; i++) {
        element = 2 * i;
        if (!encoding.member(entryNode, entries, i)) {
          return encoding.within(element, i);
        }
      }
      return encoding.leave(start);
    },
    read(decoding) {
      const outerEnd = decoding.reader.end;
      const count = enterPairs(decoding);
      if (count < 0) return FAILED;
      const entries = new Map<unknown, unknown>();
      const keys = new KeyReader(decoding, keyNode, entries, count);
      for (let i = 0; i < count; i++) {
        const key = keys.next();
        if (key === FAILED) return decoding.within(2 * i, i, "key");
        const value = valueNode.read(decoding);
        if (value === FAILED) return decoding.within(2 * i + 1, i, "value");
        entries.set(key, value);
      }
      return decoding.leave(outerEnd, entries);
    },
  });
}
