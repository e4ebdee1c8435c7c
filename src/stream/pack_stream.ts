import { pack } from "../vector/pack.ts";
import { unwrap } from "../core/result.ts";
import type { VectorInput } from "../core/variant.ts";

/**
 * Encodes each vector as one chunk. A vector that cannot be packed errors the
 * stream, with an Error whose `cause` is the `EncodeError`.
 *
 * @example
 * ```ts
 * import { PackStream } from "@nir3x/variantvector/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const body = ReadableStream.from([[7], [8]]).pipeThrough(new PackStream());
 * assertEquals(await new Response(body).bytes(), Uint8Array.of(1, 0, 7, 1, 0, 8));
 * ```
 */
export class PackStream {
  /** The bytes of each vector. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes vectors. */
  readonly writable: WritableStream<VectorInput>;

  /** There is nothing to configure: every value has one encoding. */
  constructor() {
    const pair = new TransformStream<VectorInput, Uint8Array<ArrayBuffer>>({
      transform: (vector, output) => output.enqueue(unwrap(pack(vector))),
    });
    this.readable = pair.readable;
    this.writable = pair.writable;
  }
}
