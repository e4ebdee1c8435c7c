import type { EncodeError } from "./errors.ts";
import { type Result, success } from "./result.ts";
import type { VectorInput } from "./variant.ts";
import { type Insert, totalSize, withVector } from "./write_vector.ts";
import type { Writer } from "./writer.ts";

/**
 * Encodes a vector. The bytes own their buffer, which is exactly sized.
 *
 * @example
 * ```ts
 * import { pack, unwrap } from "@nir3x/variantvector";
 * import { assertEquals } from "@std/assert";
 *
 * const bytes = unwrap(pack([300n, "hi"]));
 * assertEquals(bytes, Uint8Array.of(2, 0, 0x81, 0x2c, 1, 2, 0x68, 0x69));
 * ```
 */
export function pack(
  vector: VectorInput,
): Result<Uint8Array<ArrayBuffer>, EncodeError> {
  return withVector(vector, copyOut);
}

function copyOut(writer: Writer): Result<Uint8Array<ArrayBuffer>, never> {
  return success(writer.buffer.slice(0, writer.position));
}

/**
 * The number of bytes that {@linkcode pack} would give, or its error.
 *
 * @example
 * ```ts
 * import { packedSize } from "@nir3x/variantvector";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(packedSize([300n, "hi"]), { ok: true, value: 8 });
 * ```
 */
export function packedSize(vector: VectorInput): Result<number, EncodeError> {
  const inserts: Insert[] = [];
  return withVector(
    vector,
    (writer) => success(totalSize(writer, inserts)),
    inserts,
  );
}
