import { type DecodeError, refuseInput } from "../core/errors.ts";
import { resolveOptions } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { IntegerMode, Variant, Vector } from "../core/variant.ts";
import { eachElement, readAsVector } from "./framing.ts";
import { type LengthPrefix, prefixIn } from "./length_prefix.ts";
import { messagesPair } from "./messages.ts";
import { STREAM_DEFAULTS, type StreamOptions } from "./options.ts";
import { decodingPair } from "./pairs.ts";

/**
 * Decodes vectors that arrive back to back. A decode error is the last item:
 * the stream then closes and cancels its source. If the source fails, the
 * stream fails with its reason, after every vector that was complete.
 *
 * @example
 * ```ts
 * import { UnpackStream } from "@nir3x/variantvector/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const source = new Blob([Uint8Array.of(1, 0, 7, 1, 0, 8)]).stream();
 * const reader = source.pipeThrough(new UnpackStream()).getReader();
 * assertEquals((await reader.read()).value, { ok: true, value: [7n] });
 * assertEquals((await reader.read()).value, { ok: true, value: [8n] });
 * ```
 */
export class UnpackStream<Mode extends IntegerMode = "bigint"> {
  /** One result for each vector. */
  readonly readable: ReadableStream<
    Result<Vector<Mode, ArrayBuffer>, DecodeError>
  >;
  /** Takes bytes in chunks of any size. */
  readonly writable: WritableStream<Uint8Array>;

  /** Invalid options give one `invalid-input` item. */
  constructor(
    options?: StreamOptions<Mode> & {
      /** Set if each vector follows its length in bytes. `maxBytes` does not count that, and offsets do. */
      lengthPrefix?: LengthPrefix | undefined;
    },
  ) {
    const pair = messagesPair(
      resolveOptions(options, STREAM_DEFAULTS),
      prefixIn(options),
      readAsVector,
      refuseInput,
    );
    this.readable = pair.readable as this["readable"];
    this.writable = pair.writable;
  }
}

/**
 * Decodes one vector of any size, element by element. `maxBytes` applies to
 * each element. It ends and fails as {@linkcode UnpackStream} does.
 *
 * @example
 * ```ts
 * import { UnpackElementsStream } from "@nir3x/variantvector/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const source = new Blob([Uint8Array.of(2, 0, 7, 1, 1, 0x61)]).stream();
 * const reader = source.pipeThrough(new UnpackElementsStream()).getReader();
 * assertEquals((await reader.read()).value, { ok: true, value: 7n });
 * assertEquals((await reader.read()).value, { ok: true, value: "a" });
 * ```
 */
export class UnpackElementsStream<Mode extends IntegerMode = "bigint"> {
  /** One result for each element. */
  readonly readable: ReadableStream<
    Result<Variant<Mode, ArrayBuffer>, DecodeError>
  >;
  /** Takes bytes in chunks of any size. */
  readonly writable: WritableStream<Uint8Array>;

  /** Invalid options give one `invalid-input` item. */
  constructor(options?: StreamOptions<Mode>) {
    const settings = resolveOptions(options, {
      ...STREAM_DEFAULTS,
      maxElements: Infinity,
    });
    const pair = decodingPair(settings, eachElement);
    this.readable = pair.readable as this["readable"];
    this.writable = pair.writable;
  }
}
