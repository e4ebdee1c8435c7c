import { checkTarget } from "../core/target.ts";
import type { EncodeError } from "../core/errors.ts";
import { Inserts } from "../wire/inserts.ts";
import { type Result, success } from "../core/result.ts";
import type { Packable } from "../core/variant.ts";
import { withVector } from "../wire/write_vector.ts";
import type { Writer } from "../wire/writer.ts";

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
  vector: Packable,
): Result<Uint8Array<ArrayBuffer>, EncodeError> {
  return withVector(vector, copyOut);
}

function copyOut(writer: Writer): Result<Uint8Array<ArrayBuffer>, never> {
  return success(writer.copy());
}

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
  vector: Packable,
  target: Uint8Array,
  offset: number = 0,
): Result<number, EncodeError> {
  const inserts = new Inserts();
  return withVector(
    vector,
    (writer) =>
      checkTarget(target, offset, writer.position + inserts.size) ??
        success(inserts.assemble(writer, target, offset)),
    inserts,
  );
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
export function packedSize(vector: Packable): Result<number, EncodeError> {
  const inserts = new Inserts();
  return withVector(
    vector,
    (writer) => success(writer.position + inserts.size),
    inserts,
  );
}
