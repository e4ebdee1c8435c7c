/**
 * Packs and unpacks variant vectors: lists of unsigned 64-bit integers,
 * strings and bytes, byte for byte like the Go and C++ libraries. Functions
 * return a {@linkcode Result} and never throw on their input.
 *
 * ```ts
 * import { pack, unpack, unwrap } from "@nir3x/variantvector";
 * import { assertEquals } from "@std/assert";
 *
 * const vector = [1n, "Hello", Uint8Array.of(1, 2, 3)];
 * const bytes = unwrap(pack(vector));
 * assertEquals(unpack(bytes), { ok: true, value: vector });
 * ```
 *
 * @module
 */

export type {
  DecodeError,
  EncodeError,
  InvalidInputError,
  InvalidUtf8Error,
  LimitExceededError,
  NonCanonicalError,
  OverflowError,
  TrailingBytesError,
  TruncatedError,
  UnknownIndexError,
} from "./src/core/errors.ts";
export type { UnpackOptions } from "./src/core/options.ts";
export { pack, packedSize, packInto } from "./src/vector/pack.ts";
export { type Result, unwrap } from "./src/core/result.ts";
export { unpack, unpackAt } from "./src/vector/unpack.ts";
export { type LazyVector, unpackLazy } from "./src/vector/unpack_lazy.ts";
export type {
  BytesInput,
  Decodable,
  IntegerMode,
  Packable,
  Variant,
  Vector,
  VectorInput,
} from "./src/core/variant.ts";
