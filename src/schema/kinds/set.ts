import { classOf } from "../../core/errors.ts";
import { define, vectorLayout } from "../define.ts";
import { FAILED } from "../decoding.ts";
import { keyNodeOf, KeyReader, uniqueKeys } from "../keys/keys.ts";
import type { Schema } from "../types.ts";

/**
 * A Set, as an array of its items. They are scalars, and a repeated one is an
 * error.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(s.fromVector(s.set(s.uint), [1, 2]), { ok: true, value: new Set([1, 2]) });
 * ```
 */
export function set<T, Input>(
  item: Schema<T, Input>,
): Schema<Set<T>, ReadonlySet<Input>> {
  const node = keyNodeOf(item, "a set's item");
  return define({ kind: "set", item: node }, {
    layout: vectorLayout,
    write(encoding, value) {
      if (!(value instanceof Set) && classOf(value) !== "Set") {
        return encoding.mismatch("a Set", value);
      }
      // A copy, since a hook could change the Set after its count is written.
      const items = [...value as Set<unknown>];
      const start = encoding.enter(items.length);
      if (start < 0) return false;
      const unique = uniqueKeys(node);
      for (let i = 0; i < items.length; i++) {
        if (!encoding.member(unique, items, i)) return encoding.within(i, i);
      }
      return encoding.leave(start);
    },
    read(decoding) {
      const outerEnd = decoding.reader.end;
      const count = decoding.enter();
      if (count < 0 || !decoding.weigh(1)) return FAILED;
      const items = new Set<unknown>();
      const keys = new KeyReader(decoding, node, items, count);
      for (let i = 0; i < count; i++) {
        const item = keys.next();
        if (item === FAILED) return decoding.within(i, i);
        items.add(item);
      }
      return decoding.leave(outerEnd, items);
    },
  });
}
