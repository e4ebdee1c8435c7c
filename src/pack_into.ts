import { checkTarget } from "./check_target.ts";
import { type EncodeError, refuseArgument } from "./errors.ts";
import { type Result, success } from "./result.ts";
import type { VectorInput } from "./variant.ts";
import { type Insert, totalSize, withVector } from "./write_vector.ts";

/** Up to this size, a loop copies faster than `set` gets going. */
const SHORT_COPY = 32;

/**
 * Encodes a vector into `target` at `offset`, and returns the end offset. No
 * other byte changes, and none at all if the vector is refused or does not
 * fit. Elements may be views of the target.
 *
 * @example
 * ```ts
 * import { packInto, unwrap } from "@nir3x/variantvector";
 * import { assertEquals } from "@std/assert";
 *
 * const target = new Uint8Array(6);
 * const end = unwrap(packInto([7], target));
 * assertEquals(packInto([8], target, end), { ok: true, value: 6 });
 * assertEquals(target, Uint8Array.of(1, 0, 7, 1, 0, 8));
 * ```
 */
export function packInto(
  vector: VectorInput,
  target: Uint8Array,
  offset: number = 0,
): Result<number, EncodeError> {
  const inserts: Insert[] = [];
  return withVector(vector, (writer) => {
    const { buffer, position } = writer;
    const refusal = checkTarget(target, offset, totalSize(writer, inserts));
    if (refusal) return refusal;
    if (inserts.length > 0 && !secure(inserts, target)) {
      return refuseArgument("a getter resized or detached an element");
    }
    let from = 0;
    let to = offset;
    for (let i = 0; i < inserts.length; i++) {
      const { at, payload, length } = inserts[i]!;
      to = copyRange(buffer, from, at, target, to);
      target.set(payload, to);
      to += length;
      from = at;
    }
    return success(copyRange(buffer, from, position, target, to));
  }, inserts);
}

/** Copies away any payload that views the target. False if one has changed size. */
function secure(inserts: Insert[], target: Uint8Array): boolean {
  const memory = target.buffer;
  for (const insert of inserts) {
    const { payload, length } = insert;
    if (payload.length !== length) return false;
    if (payload.buffer === memory) insert.payload = new Uint8Array(payload);
  }
  return true;
}

/** Copies `[start, end)` to `offset` in the target, and returns the end there. */
function copyRange(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
): number {
  if (end - start > SHORT_COPY) {
    target.set(source.subarray(start, end), offset);
    return offset + end - start;
  }
  while (start < end) target[offset++] = source[start++]!;
  return offset;
}
