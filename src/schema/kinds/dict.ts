import { readKnownKey, readNewKey, slotOfKey } from "../../wire/known_keys.ts";
import { type Decoding, FAILED, type Failed } from "../decoding.ts";
import { define, vectorLayout } from "../define.ts";
import { defineOwn } from "../define_own.ts";
import { FEWEST_CROWDING, isIndex } from "../keys/crowding.ts";
import { enterPairs, KeyReader, repeatedKey } from "../keys/keys.ts";
import { liveNodeOf, nodeOf } from "../node.ts";
import type { Schema } from "../types.ts";
import { isObject } from "./record.ts";
import { string } from "./string.ts";

const KEY = /* @__PURE__ */ nodeOf(string, "a dict's key");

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

  const readValue = node.read;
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
      const { reader } = decoding;
      const outerEnd = reader.end;
      const count = enterPairs(decoding);
      if (count < 0) return FAILED;
      const object: Record<string, unknown> = {};
      // Few keys cannot crowd, and need no reader that watches for it.
      const keys = count >= FEWEST_CROWDING &&
        keyReaderOf(decoding, object, count);
      let isSparse = false;
      for (let i = 0; i < count; i++) {
        const start = reader.position;
        const slot = keys ? -1 : slotOfKey(reader);
        const known = slot < 0 ? undefined : readKnownKey(reader, slot);
        // One look rules out a repeat and an inherited name, but is slow for a key that was just decoded.
        const isFree = known !== undefined && !(known in object);
        let key = known ??
          (keys ? keys.next() : readKey(decoding, slot)) as string | Failed;
        if (!isFree && !keys && key !== FAILED && Object.hasOwn(object, key)) {
          key = repeatedKey(decoding, start);
        }
        if (key === FAILED) return decoding.within(2 * i, i, "key");
        if (!isSparse && isIndex(key)) {
          // Else the key "1000" alone makes the engine reserve a thousand slots.
          object[LAST_INDEX] = 0;
          isSparse = delete object[LAST_INDEX];
        }
        const value = decoding.weigh(1) ? readValue(decoding) : FAILED;
        if (value === FAILED) return decoding.within(2 * i + 1, key);
        if (isFree || !Object.hasOwn(Object.prototype, key)) {
          object[key] = value;
        } else defineOwn(object, key, value);
      }
      return decoding.leave(outerEnd, object);
    },
  });
}

function readKey(decoding: Decoding, slot: number): unknown {
  return (slot < 0 ? undefined : readNewKey(decoding.reader, slot)) ??
    KEY.read(decoding);
}

function keyReaderOf(
  decoding: Decoding,
  object: Record<string, unknown>,
  count: number,
): KeyReader {
  return new KeyReader(decoding, KEY, {
    has: (key: string) => Object.hasOwn(object, key),
    delete: (key: string) => delete object[key],
  }, count);
}
