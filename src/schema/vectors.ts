// Both go through bytes, so they share every rule and offset with the codec.

import { pack } from "../vector/pack.ts";
import type { Result } from "../core/result.ts";
import { unpack } from "../vector/unpack.ts";
import type { Packable, Vector } from "../core/variant.ts";
import { decode, type DecodeOptions, refuseInput } from "./decode.ts";
import { encode, type EncodeOptions, refuseArgument } from "./encode.ts";
import type { SchemaDecodeError, SchemaEncodeError } from "./errors.ts";
import type { Schema } from "./types.ts";

/**
 * The vector that {@linkcode encode} would pack, for a `PackStream`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = s.record({ x: s.int("compact"), y: s.int("compact") });
 * assertEquals(s.toVector(Point, { x: 1, y: -1 }), { ok: true, value: [2n, 1n] });
 * ```
 */
export function toVector<Input>(
  schema: Schema<unknown, Input>,
  value: NoInfer<Input>,
  options?: EncodeOptions,
): Result<Vector<"bigint", ArrayBuffer>, SchemaEncodeError> {
  const bytes = encode(schema, value, options);
  if (!bytes.ok) return bytes;
  const vector = unpack(bytes.value, { maxElements: Infinity });
  return vector.ok ? vector : refuseArgument(vector.error.message);
}

/**
 * Checks a vector from `unpackBody` or an `UnpackStream` against a schema.
 * Offsets count in the vector's packed form.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = s.record({ x: s.int("compact"), y: s.int("compact") });
 * assertEquals(s.fromVector(Point, [2n, 1n]), { ok: true, value: { x: 1, y: -1 } });
 * ```
 */
export function fromVector<T>(
  schema: Schema<T, never>,
  vector: Packable,
  options?: DecodeOptions,
): Result<T, SchemaDecodeError> {
  const bytes = pack(vector);
  return bytes.ok
    ? decode(schema, bytes.value, options)
    : refuseInput(bytes.error.message);
}
