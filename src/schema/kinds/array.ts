import { define, vectorLayout } from "../define.ts";
import { FAILED } from "../input.ts";
import { liveNodeOf } from "../node.ts";
import type { Schema } from "../types.ts";

/** A count is only declared, so a longer array grows as its items come. */
export const MOST_RESERVED = 1024;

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
  const node = liveNodeOf(item, "an array's item");
  return define({ kind: "array", item: node }, {
    layout: vectorLayout,
    write(output, value) {
      if (!Array.isArray(value)) return output.mismatch("an array", value);
      const count = value.length;
      const start = output.enter(count);
      if (start < 0) return false;
      for (let i = 0; i < count; i++) {
        if (!output.member(node, value, i)) return output.within(i, i);
      }
      return output.leave(start);
    },
    read(input) {
      const outerEnd = input.reader.end;
      const count = input.enter();
      if (count < 0) return FAILED;
      const items: unknown[] = new Array(Math.min(count, MOST_RESERVED));
      for (let i = 0; i < count; i++) {
        const value = node.read(input);
        if (value === FAILED) return input.within(i, i);
        items[i] = value;
      }
      return input.leave(outerEnd, items);
    },
  });
}
