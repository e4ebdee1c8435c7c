import { mustBe } from "../../core/errors.ts";
import { define, vectorLayout } from "../define.ts";
import { FAILED } from "../decoding.ts";
import { newKeptKey } from "../kept.ts";
import { nodeOf } from "../node.ts";
import type { Infer, InputOf, Schema } from "../types.ts";

/** @internal */
type OrUndefined<T> = [T] extends [never] ? undefined : T;

/**
 * An array of a fixed shape, as a record of its items. A retired item is
 * `undefined`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Entry = s.tuple([s.string, s.uint]);
 * assertEquals(s.toVector(Entry, ["a", 1]), { ok: true, value: ["a", 1n] });
 * ```
 */
function tuple<const Items extends readonly Schema<unknown, never>[]>(
  items: Items,
): Schema<
  { -readonly [I in keyof Items]: OrUndefined<Infer<Items[I]>> },
  { readonly [I in keyof Items]: OrUndefined<InputOf<Items[I]>> }
> {
  if (!Array.isArray(items)) {
    throw new TypeError(mustBe("items", "an array of schemas", items));
  }
  const nodes = Array.from(items, (item, i) => nodeOf(item, `item ${i}`));
  const { length } = nodes;
  const kept = newKeptKey();
  return define({ kind: "tuple", items: Object.freeze([...nodes]), kept }, {
    layout: vectorLayout,
    write(encoding, value) {
      if (!Array.isArray(value)) return encoding.mismatch("an array", value);
      if (value.length > length) {
        return encoding.invalid(
          `the array has ${value.length} items, expected ${length}`,
        );
      }
      const newer = encoding.keptIn(value, kept);
      const start = encoding.enter(length + (newer?.[0] ?? 0));
      if (start < 0) return false;
      for (let i = 0; i < length; i++) {
        if (!encoding.member(nodes[i]!, value, i, true)) {
          return encoding.within(i, i);
        }
      }
      if (newer) encoding.writeKept(newer);
      return encoding.leave(start);
    },
    read(decoding) {
      const outerEnd = decoding.reader.end;
      const count = decoding.enter();
      if (count < 0 || count < length && !decoding.weigh(length - count)) {
        return FAILED;
      }
      const values: unknown[] = new Array(length);
      for (let i = 0; i < length; i++) {
        const value = i < count
          ? nodes[i]!.read(decoding)
          : decoding.missing(nodes[i]!);
        if (value === FAILED) return decoding.within(i, i);
        values[i] = value;
      }
      return count <= length || decoding.readNewer(values, kept, length, count)
        ? decoding.leave(outerEnd, values)
        : FAILED;
    },
  });
}

// Without an export list, a declaration file would export the private types too.
export { tuple };
