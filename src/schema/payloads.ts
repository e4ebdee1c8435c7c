import { asBytes, isDetached } from "../core/bytes.ts";
import { classOf, countBytes } from "../core/errors.ts";
import { BYTES, STRING } from "../core/variant.ts";
import { shortestSize } from "../wire/varint_layout.ts";
import { scalar } from "./codec.ts";
import { FAILED } from "./decoding.ts";
import type { Schema } from "./types.ts";

/** A string, as UTF-8. */
export const string: Schema<string> = /* @__PURE__ */ scalar(
  STRING,
  (output, value) =>
    typeof value === "string"
      ? output.writer.string(value)
      : output.mismatch("a string", value),
  // Never bytes: `decode` refuses `invalidUtf8: "bytes"`.
  (input) =>
    input.index(STRING) ? input.reader.string() as string ?? FAILED : FAILED,
);

/** A Uint8Array. Decoding gives a view of the input, unless `copy` is set. */
export const bytes: Schema<Uint8Array, Uint8Array | ArrayBufferLike> =
  /* @__PURE__ */ scalar(
    BYTES,
    (output, value) => {
      const bytes = asBytes(value);
      return bytes
        ? output.writer.bytes(bytes)
        : output.mismatch("bytes", value);
    },
    (input) => input.index(BYTES) ? input.reader.bytes() ?? FAILED : FAILED,
  );

/** A Float32Array, as little-endian bytes. Decoding always copies. */
export const float32Array: Schema<Float32Array> = /* @__PURE__ */ floatArray<
  Float32Array
>(
  Float32Array,
);

/** A Float64Array, as little-endian bytes. Decoding always copies. */
export const float64Array: Schema<Float64Array> = /* @__PURE__ */ floatArray<
  Float64Array
>(
  Float64Array,
);

/** Booleans, as a count and then 8 to a byte, lowest bit first. */
export const bits: Schema<boolean[], readonly boolean[]> =
  /* @__PURE__ */ scalar(
    BYTES,
    (output, value) => {
      if (!Array.isArray(value)) return output.mismatch("an array", value);
      const { writer } = output;
      const count = value.length;
      writer.bytesHeader(shortestSize(0, count) + Math.ceil(count / 8));
      writer.count(count);
      for (let i = 0, byte = 0; i < count; i++) {
        const bit: unknown = value[i];
        if (typeof bit !== "boolean") {
          output.mismatch("a boolean", bit);
          return output.within(0, i);
        }
        if (bit) byte |= 1 << i % 8;
        if (i % 8 === 7 || i === count - 1) {
          writer.reserve(1)[writer.position++] = byte;
          byte = 0;
        }
      }
      return true;
    },
    (input) => {
      const { reader } = input;
      const outerEnd = reader.end;
      // Each bit becomes an array slot, so it counts as an element.
      const count = input.enterPayload() ? input.count() : -1;
      if (count < 0) return FAILED;
      const { source, position: start, end } = reader;
      const size = Math.ceil(count / 8);
      if (end - start !== size) {
        const problem = `take ${countBytes(end - start)}, expected ${size}`;
        return input.invalid(start, `${count} bits`, problem);
      }
      if (count % 8 && source[end - 1]! >> count % 8) {
        return input.invalid(end - 1, "padding of the bits", "is not 0");
      }
      const value: boolean[] = new Array(count);
      for (let i = 0; i < count; i++) {
        value[i] = (source[start + (i >>> 3)]! >> i % 8 & 1) === 1;
      }
      reader.position = end;
      reader.end = outerEnd;
      return value;
    },
  );

function floatArray<T extends Float32Array | Float64Array>(
  Type: { new (length: number): T; BYTES_PER_ELEMENT: number; name: string },
): Schema<T> {
  const width = Type.BYTES_PER_ELEMENT;
  const isSingle = width === 4;
  // A DataView takes any alignment, and any byte order of the machine.
  return scalar<T, unknown>(
    BYTES,
    (output, value) => {
      if (!ArrayBuffer.isView(value) || classOf(value) !== Type.name) {
        return output.mismatch(`a ${Type.name}`, value);
      }
      const { writer } = output;
      const floats = value as T;
      // The writer has the words for memory that is gone.
      if (isDetached(floats)) return writer.bytes(floats as never);
      const { length } = floats;
      writer.bytesHeader(length * width);
      writer.reserve(length * width);
      const { view, position } = writer;
      for (let i = 0; i < length; i++) {
        if (isSingle) view.setFloat32(position + i * 4, floats[i]!, true);
        else view.setFloat64(position + i * 8, floats[i]!, true);
      }
      writer.position += length * width;
      return true;
    },
    (input) => {
      const start = input.payload();
      if (start < 0) return FAILED;
      const { source, position: end } = input.reader;
      const size = end - start;
      if (size % width) {
        const subject = `${Type.name} of ${countBytes(size)}`;
        return input.invalid(start, subject, `is not a multiple of ${width}`);
      }
      const view = new DataView(source.buffer, source.byteOffset + start, size);
      const floats = new Type(size / width);
      for (let i = 0; i < floats.length; i++) {
        floats[i] = isSingle
          ? view.getFloat32(i * 4, true)
          : view.getFloat64(i * 8, true);
      }
      return floats;
    },
  );
}
