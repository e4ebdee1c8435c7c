import { writeBytes } from "../../wire/write_bytes.ts";
import { copyRange, isBigEndian, isDetached } from "../../core/bytes.ts";
import { classOf, countBytes, mustBe } from "../../core/errors.ts";
import { BYTES } from "../../core/variant.ts";
import { COPY_WEIGHT } from "../../wire/reader.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { TypedArrayName } from "../node.ts";
import type { Schema } from "../types.ts";

const NAMES =
  /^((Int|Uint)(8|16|32)|Big(Int|Uint)64|Float(16|32|64)|Uint8Clamped)Array$/;

/**
 * A typed array of any integer or float kind, as little-endian bytes. Decoding
 * always copies.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const vector = s.toVector(s.typedArray(Int16Array), Int16Array.of(1, -2));
 * assertEquals(vector, { ok: true, value: [Uint8Array.of(1, 0, 0xfe, 0xff)] });
 * ```
 */
export function typedArray<T extends ArrayBufferView>(
  Type: {
    new (length: number): unknown;
    readonly prototype: T;
    readonly BYTES_PER_ELEMENT: number;
  },
): Schema<T> {
  const type = (Type as { name?: string } | undefined)?.name as TypedArrayName;
  if (!NAMES.test(type) || typeof Type !== "function") {
    throw new TypeError(
      mustBe("typedArray's argument", "a class such as Int16Array", Type),
    );
  }
  const width = Type.BYTES_PER_ELEMENT;
  return scalar(
    { kind: "typedArray", type },
    BYTES,
    (encoding, value) => {
      if (!ArrayBuffer.isView(value) || classOf(value) !== type) {
        return encoding.mismatch(`a ${type}`, value);
      }
      const { writer } = encoding;
      // The writer has the words for memory that is gone.
      if (isDetached(value as Uint8Array)) {
        return writeBytes(writer, value as Uint8Array);
      }
      const { buffer, byteOffset, byteLength } = value;
      writeBytes(writer, new Uint8Array(buffer, byteOffset, byteLength));
      matchByteOrder(
        writer.buffer,
        writer.position - byteLength,
        writer.position,
        width,
      );
      return true;
    },
    (decoding) => {
      const start = decoding.payload();
      if (start < 0) return FAILED;
      const { source, position: end } = decoding.reader;
      const size = end - start;
      if (size % width) {
        const subject = `${type} of ${countBytes(size)}`;
        return decoding.invalid(
          start,
          subject,
          `is not a multiple of ${width}`,
        );
      }
      if (!decoding.weigh(COPY_WEIGHT)) return FAILED;
      const array = new Type(size / width) as T;
      const bytes = new Uint8Array(array.buffer);
      copyRange(source, start, end, bytes, 0);
      matchByteOrder(bytes, 0, size, width);
      return array;
    },
  );
}

/** A Float32Array, as little-endian bytes. Decoding always copies. */
export const float32Array: Schema<Float32Array> = /* @__PURE__ */ typedArray(
  Float32Array,
);

/** A Float64Array, as little-endian bytes. Decoding always copies. */
export const float64Array: Schema<Float64Array> = /* @__PURE__ */ typedArray(
  Float64Array,
);

/** Reverses each element, on a machine whose order is not the wire's. */
function matchByteOrder(
  bytes: Uint8Array,
  start: number,
  end: number,
  width: number,
): void {
  if (!isBigEndian()) return;
  for (let at = start; at < end; at += width) {
    bytes.subarray(at, at + width).reverse();
  }
}
