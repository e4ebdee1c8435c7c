/** A value, or the reason why there is none. Check `ok` to narrow it. */
export type Result<T, E> = { ok: true; value: T } | { ok: false; error: E };

export function success<T>(value: T): Result<T, never> {
  return { ok: true, value };
}

/**
 * Returns the value of a result, for code that prefers exceptions.
 *
 * @example
 * ```ts
 * import { pack, unwrap } from "@nir3x/variantvector";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * assertEquals(unwrap(pack([7])), Uint8Array.of(1, 0, 7));
 * assertThrows(() => unwrap(pack([-7])), Error, "Cannot pack element 0");
 * ```
 *
 * @throws {Error} If the result is a failure. Its `cause` is the error.
 */
export function unwrap<T>(result: Result<T, unknown>): T {
  if (result.ok) return result.value;
  const cause = result.error as { message?: string } | undefined;
  throw new Error(cause?.message ?? "The result is a failure", { cause });
}
