/**
 * Typed values whose bytes are ordinary variant vectors, so that an unchanged
 * Go or C++ service reads and writes them. One definition gives the type, the
 * encoder and the validating decoder.
 *
 * ```ts
 * import { unwrap } from "@nir3x/variantvector";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const User = s.record({ id: s.u64, tags: s.array(s.string), born: s.optional(s.date) });
 * const user: s.Infer<typeof User> = { id: 1n, tags: ["new"] };
 * assertEquals(unwrap(s.decode(User, unwrap(s.encode(User, user)))), user);
 * ```
 *
 * A malformed schema throws a TypeError where it is defined. Nothing else throws.
 *
 * @module
 */

export { bool, enumOf, union } from "./choices.ts";
export { array, map } from "./collections.ts";
export { decode, type DecodeOptions } from "./decode.ts";
export { encode, type EncodeOptions } from "./encode.ts";
export type { SchemaDecodeError, SchemaEncodeError } from "./errors.ts";
export { date, float, i64, int, u64, uint } from "./numbers.ts";
export { optional, retired } from "./optional.ts";
export { bits, bytes, float32Array, float64Array, string } from "./payloads.ts";
export { record } from "./record.ts";
export type { Infer, Schema } from "./types.ts";
export { fromVector, toVector } from "./vectors.ts";
export { lazy, transform } from "./wrappers.ts";
