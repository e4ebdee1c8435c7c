import { classOf } from "../core/errors.ts";
import { DEFAULTS, type Settings } from "../core/options.ts";
import { Reader } from "../wire/reader.ts";
import { liveCodecOf, schemaOf, vectorLayout } from "./codec.ts";
import { FAILED } from "./decoding.ts";
import type { Schema } from "./types.ts";

/**
 * An array, as a vector of its items.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const vector = s.toVector(s.array(s.bool), [true, false]);
 * assertEquals(vector, { ok: true, value: [1n, 0n] });
 * ```
 */
export function array<T, Input>(
  item: Schema<T, Input>,
): Schema<T[], readonly Input[]> {
  const codec = liveCodecOf(item, "an array's item");
  return schemaOf({
    layout: vectorLayout,
    write(output, value) {
      if (!Array.isArray(value)) return output.mismatch("an array", value);
      const count = value.length;
      const start = output.enter(count);
      if (start < 0) return false;
      for (let i = 0; i < count; i++) {
        if (!output.member(codec, value, i)) return output.within(i, i);
      }
      return output.leave(start);
    },
    read(input) {
      const outerEnd = input.reader.end;
      const count = input.enter();
      if (count < 0) return FAILED;
      // Grown, not sized: each of many nested arrays could claim all the rest.
      const items: T[] = [];
      for (let i = 0; i < count; i++) {
        const value = codec.read(input);
        if (value === FAILED) return input.within(i, i);
        items.push(value as T);
      }
      return input.leave(outerEnd, items);
    },
  });
}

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
  const keyCodec = liveCodecOf(key, "a map's key");
  const valueCodec = liveCodecOf(value, "a map's value");
  const { form } = keyCodec.layout();
  if (form !== "scalar") {
    throw new TypeError(`a map's key must be a scalar, not ${form}`);
  }
  return schemaOf({
    layout: vectorLayout,
    write(output, value) {
      if (classOf(value) !== "Map") return output.mismatch("a Map", value);
      // A copy, since a hook could change the Map after its count is written.
      const entries = [...value as Map<unknown, unknown>];
      const start = output.enter(entries.length * 2);
      if (start < 0) return false;
      const { writer } = output;
      const seen = new Set<string>();
      for (const [i, entry] of entries.entries()) {
        const keyStart = writer.position;
        const isWritten = output.member(keyCodec, entry, 0) &&
          (isNew(seen, writer.buffer, keyStart, DEFAULTS) ||
            output.invalid("an earlier key has the same bytes"));
        if (!isWritten) return output.within(2 * i, i, "key");
        if (!output.member(valueCodec, entry, 1)) {
          return output.within(2 * i + 1, i, "value");
        }
      }
      return output.leave(start);
    },
    read(input) {
      const { reader } = input;
      const { position: start, end: outerEnd } = reader;
      const count = input.enter();
      if (count < 0) return FAILED;
      if (count % 2) return input.wrongCount(start, count, count + 1);
      const entries = new Map<K, V>();
      const seen = new Set<string>();
      for (let i = 0; i < count / 2; i++) {
        const keyStart = reader.position;
        const key = keyCodec.read(input) as K;
        if (key === FAILED) return input.within(2 * i, i, "key");
        const isRepeated = entries.has(key) ||
          Object(key) === key &&
            !isNew(seen, reader.source, keyStart, reader.settings);
        if (isRepeated) {
          input.invalid(keyStart, "key", "repeats an earlier one");
          return input.within(2 * i, i, "key");
        }
        const value = valueCodec.read(input);
        if (value === FAILED) return input.within(2 * i + 1, i, "value");
        entries.set(key, value as V);
      }
      return input.leave(outerEnd, entries);
    },
  });
}

/** Compares keys by their element, since a Map tells equal Dates or bytes apart. */
function isNew(
  seen: Set<string>,
  source: Uint8Array,
  start: number,
  settings: Settings,
): boolean {
  const reader = new Reader(source, settings);
  reader.position = start;
  return seen.size < seen.add(String(reader.variant())).size;
}
