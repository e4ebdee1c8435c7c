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
 * const User = s.record({ id: s.u64, tags: s.array(s.string), born: s.optional(s.date("compact")) });
 * const user: s.Infer<typeof User> = { id: 1n, tags: ["new"] };
 * assertEquals(unwrap(s.decode(User, unwrap(s.encode(User, user)))), user);
 * ```
 *
 * A malformed schema throws a TypeError where it is defined. Nothing else throws.
 *
 * @module
 */

export { decode, decodeAt, type DecodeOptions } from "./decode.ts";
export { encode, encodeInto, type EncodeOptions } from "./encode.ts";
export type { SchemaDecodeError, SchemaEncodeError } from "./errors.ts";
export { array } from "./kinds/array.ts";
export { bits } from "./kinds/bits.ts";
export { bool } from "./kinds/bool.ts";
export { byteString } from "./kinds/byte_string.ts";
export { bytes } from "./kinds/bytes.ts";
export { coded } from "./kinds/coded.ts";
export { constrain } from "./kinds/constrain.ts";
export { date } from "./kinds/date.ts";
export { dict } from "./kinds/dict.ts";
export { doc } from "./kinds/doc.ts";
export { enumOf } from "./kinds/enum.ts";
export { float } from "./kinds/float.ts";
export { graph } from "./kinds/graph.ts";
export { u64, uint } from "./kinds/integers.ts";
export { json } from "./kinds/json.ts";
export { lazy } from "./kinds/lazy.ts";
export { map } from "./kinds/map.ts";
export { nullable, optional, retired } from "./kinds/optional.ts";
export { record } from "./kinds/record.ts";
export { extend, omit, partial, pick } from "./kinds/record_helpers.ts";
export { refine } from "./kinds/refine.ts";
export { set } from "./kinds/set.ts";
export { i64, int } from "./kinds/signed.ts";
export { counted, inline, rest } from "./kinds/spread.ts";
export { string } from "./kinds/string.ts";
export { transform } from "./kinds/transform.ts";
export { tuple } from "./kinds/tuple.ts";
export { float32Array, float64Array, typedArray } from "./kinds/typed_array.ts";
export { tagged, union } from "./kinds/union.ts";
export { uuid } from "./kinds/uuid.ts";
export { variant } from "./kinds/variant.ts";
export type { DeepReadonly, Infer, InputOf, Json, Schema } from "./types.ts";
export { fromVector, toVector } from "./vectors.ts";

// Through the entry point, so that a user's declaration file can name all of its types.
export type { Result } from "../../mod.ts";
