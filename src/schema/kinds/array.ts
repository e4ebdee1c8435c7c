import { FAILED } from "../decoding.ts";
import { define, vectorLayout } from "../define.ts";
import { liveNodeOf } from "../node.ts";
import { readElements } from "../table/read.ts";
import { type Table, tableOfItems } from "../table/table.ts";
import { writeItems } from "../table/write.ts";
import type { Schema } from "../types.ts";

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
  let table: Table | undefined;
  return define({ kind: "array", item: node }, {
    layout: vectorLayout,
    write: (encoding, value) =>
      Array.isArray(value)
        ? writeItems(encoding, table ??= tableOfItems(node), value)
        : encoding.mismatch("an array", value),
    read(decoding) {
      const outerEnd = decoding.reader.end;
      const count = decoding.enter();
      if (count < 0) return FAILED;
      const items = readElements(
        decoding,
        table ??= tableOfItems(node),
        0,
        count,
      );
      return items === FAILED ? FAILED : decoding.leave(outerEnd, items);
    },
  });
}
