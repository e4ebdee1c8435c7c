import { report } from "../core/errors.ts";
import type { Packable } from "../core/variant.ts";
import { pack } from "../vector/pack.ts";
import { type LengthPrefix, prefixIn, withPrefix } from "./length_prefix.ts";
import { encodingPair } from "./pairs.ts";

/**
 * Encodes each vector as one chunk. A vector that cannot be packed errors the
 * stream, with an Error whose `cause` is the `EncodeError`.
 *
 * @example
 * ```ts
 * import { PackStream } from "@nir3x/variantvector/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const { readable, writable } = new PackStream();
 * writable.getWriter().write([7]);
 * assertEquals((await readable.getReader().read()).value, Uint8Array.of(1, 0, 7));
 * ```
 */
export class PackStream {
  /** The bytes of each vector. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes vectors. */
  readonly writable: WritableStream<Packable>;

  /** Invalid options error the stream at its first vector. */
  constructor(options?: {
    /** Put each vector's length in bytes before it. One that is too long for that is `out-of-range`. */
    lengthPrefix?: LengthPrefix | undefined;
  }) {
    const pair = encodingPair(
      withPrefix(prefixIn(options), pack, (fault) => report("pack", fault)),
    );
    this.readable = pair.readable;
    this.writable = pair.writable;
  }
}
