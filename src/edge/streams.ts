import type { Result } from "../core/result.ts";
import { refuseInput, resolveTyped } from "../schema/decode.ts";
import { encode, type EncodeOptions } from "../schema/encode.ts";
import { reportAt, type SchemaDecodeError } from "../schema/errors.ts";
import type { Schema } from "../schema/types.ts";
import {
  type LengthPrefix,
  prefixIn,
  withPrefix,
} from "../stream/length_prefix.ts";
import { messagesPair } from "../stream/messages.ts";
import { STREAM_DEFAULTS } from "../stream/options.ts";
import { encodingPair } from "../stream/pairs.ts";
import { messageReader } from "./decode_body.ts";
import type { EdgeOptions } from "./options.ts";

/**
 * Decodes messages that arrive back to back. It ends and fails as
 * `UnpackStream` does, and its limits apply to each message. It keeps
 * what a newer schema added only under `keepUnknown: true`.
 *
 * @example
 * ```ts
 * import { DecodeStream } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const source = new Blob([Uint8Array.of(1, 0, 7, 1, 0, 8)]).stream();
 * const reader = source.pipeThrough(new DecodeStream(s.uint)).getReader();
 * assertEquals((await reader.read()).value, { ok: true, value: 7 });
 * ```
 */
export class DecodeStream<T> {
  /** One result for each message. */
  readonly readable: ReadableStream<Result<T, SchemaDecodeError>>;
  /** Takes bytes in chunks of any size. */
  readonly writable: WritableStream<Uint8Array>;

  /** Invalid options give one `invalid-input` item. */
  constructor(
    schema: Schema<T, never>,
    options?: EdgeOptions & {
      /** Set if each message follows its length in bytes. `maxBytes` does not count that, and offsets do. */
      lengthPrefix?: LengthPrefix | undefined;
    },
  ) {
    const pair = messagesPair<T, SchemaDecodeError>(
      resolveTyped(options, STREAM_DEFAULTS),
      prefixIn(options),
      messageReader(schema),
      refuseInput,
    );
    this.readable = pair.readable;
    this.writable = pair.writable;
  }
}

/**
 * Encodes each value as one chunk. A value that does not fit errors the stream,
 * with an Error whose `cause` is the `SchemaEncodeError`.
 *
 * @example
 * ```ts
 * import { EncodeStream } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const { readable, writable } = new EncodeStream(s.uint);
 * writable.getWriter().write(7);
 * assertEquals((await readable.getReader().read()).value, Uint8Array.of(1, 0, 7));
 * ```
 */
export class EncodeStream<Input> {
  /** The bytes of each message. */
  readonly readable: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Takes values. */
  readonly writable: WritableStream<Input>;

  /** Invalid options error the stream at its first value. */
  constructor(
    schema: Schema<unknown, Input>,
    options?: EncodeOptions & {
      /** Put each message's length in bytes before it. One that is too long for that is `out-of-range`. */
      lengthPrefix?: LengthPrefix | undefined;
    },
  ) {
    const pair = encodingPair(withPrefix(
      prefixIn(options),
      (value: Input) => encode(schema, value, options),
      (fault) => reportAt("encode", fault),
    ));
    this.readable = pair.readable;
    this.writable = pair.writable;
  }
}
