import { STRING } from "../../core/variant.ts";
import { decodeKey, LONGEST_KNOWN_KEY } from "../../wire/known_keys.ts";
import { shortVarint } from "../../wire/varint_layout.ts";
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
      const outerEnd = decoding.reader.end;
      const count = enterPairs(decoding);
      if (count < 0) return FAILED;
      const object: Record<string, unknown> = {};
      // Few keys cannot crowd, and need no reader that watches for it.
      const keys = count >= FEWEST_CROWDING &&
        keyReaderOf(decoding, object, count);
      let isSparse = false;
      for (let i = 0; i < count; i++) {
        const start = decoding.reader.position;
        let key = (keys ? keys.next() : readKey(decoding)) as string | Failed;
        if (!keys && key !== FAILED && Object.hasOwn(object, key)) {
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
        // With a key that was just decoded, `in` is much slower.
        if (Object.hasOwn(Object.prototype, key)) defineOwn(object, key, value);
        else object[key] = value;
      }
      return decoding.leave(outerEnd, object);
    },
  });
}

function readKey(decoding: Decoding): unknown {
  const { reader } = decoding;
  const { source, position, end } = reader;
  const length = shortVarint(source, position + 1, end);
  const start = position + 2;
  const isShort = length >= 0 && length <= LONGEST_KNOWN_KEY &&
    start + length <= end && source[position] === STRING;
  const key = isShort ? decodeKey(source, start, start + length) : undefined;
  if (key === undefined) return KEY.read(decoding);
  reader.position = start + length;
  return key;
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
