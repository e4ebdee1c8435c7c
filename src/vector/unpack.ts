import {
  type DecodeError,
  describeThrown,
  refuseInput,
} from "../core/errors.ts";
import { resolveOptions, type UnpackOptions } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import type { Decodable, IntegerMode, Vector } from "../core/variant.ts";
import { readVector } from "../wire/read_vector.ts";
import { failureOf, openReader, openReaderAt } from "../wire/reader.ts";

export const PREFIX_HINT = "; unpackAt reads a prefix";

/**
 * Decodes one vector that fills the whole input.
 *
 * @example
 * ```ts
 * import { unpack } from "@nir3x/variantvector";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const bytes = Uint8Array.of(2, 0, 7, 1, 2, 0x68, 0x69);
 * assertEquals(unpack(bytes), { ok: true, value: [7n, "hi"] });
 *
 * const cut = unpack(bytes.subarray(0, 6));
 * assert(!cut.ok);
 * assertEquals(cut.error.kind, "truncated");
 * ```
 */
export function unpack<Mode extends IntegerMode = "bigint">(
  input: Decodable,
  options?: UnpackOptions<Mode>,
): Result<Vector<NoInfer<Mode>, ArrayBuffer>, DecodeError> {
  try {
    const reader = openReader(input, resolveOptions(options));
    if (typeof reader === "string") return refuseInput(reader);
    const vector = readVector(reader) as Vector<Mode, ArrayBuffer> | undefined;
    return vector && reader.atEnd(PREFIX_HINT)
      ? success(vector)
      : failureOf(reader);
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

/**
 * Decodes the vector that starts at `offset`, and tells where it ends. Offsets
 * count from the start of `input`.
 *
 * @example
 * ```ts
 * import { unpackAt, unwrap } from "@nir3x/variantvector";
 * import { assertEquals } from "@std/assert";
 *
 * const twoVectors = Uint8Array.of(1, 0, 7, 1, 0, 8);
 * const first = unwrap(unpackAt(twoVectors, 0));
 * const second = unwrap(unpackAt(twoVectors, first.end));
 * assertEquals(second, { vector: [8n], end: 6 });
 * ```
 */
export function unpackAt<Mode extends IntegerMode = "bigint">(
  input: Decodable,
  offset: number,
  options?: UnpackOptions<Mode>,
): Result<
  { vector: Vector<NoInfer<Mode>, ArrayBuffer>; end: number },
  DecodeError
> {
  try {
    const reader = openReaderAt(input, offset, resolveOptions(options));
    if (typeof reader === "string") return refuseInput(reader);
    const vector = readVector(reader) as Vector<Mode, ArrayBuffer> | undefined;
    if (!vector) return failureOf(reader);
    return success({ vector, end: reader.position });
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}
