import type { Result } from "../core/result.ts";
import { readMessage, refuseInput } from "../schema/decode.ts";
import { reportAt, type SchemaDecodeError } from "../schema/errors.ts";
import { Decoding, FAILED } from "../schema/decoding.ts";
import type { Schema } from "../schema/types.ts";
import type { ReadMessage } from "../stream/framing.ts";
import { MessageSink } from "../stream/message_sink.ts";
import type { BodyOptions } from "../stream/options.ts";
import { readBody, type ReadError } from "../stream/read_body.ts";
import type { BodySource } from "../stream/sources.ts";
import {
  type EdgeOptions,
  type EdgeSettings,
  resolveEdgeOptions,
} from "./options.ts";

/**
 * Reads a body that holds one message. It takes the sources of `unpackBody`,
 * and gives what `decode` would. The promise never rejects.
 *
 * @example
 * ```ts
 * import { decodeBody } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const result = await decodeBody(s.record({ id: s.uint }), new Response(Uint8Array.of(1, 0, 7)));
 * assertEquals(result, { ok: true, value: { id: 7 } });
 * ```
 */
export function decodeBody<T>(
  schema: Schema<T, never>,
  source: BodySource,
  options?: EdgeOptions & BodyOptions,
): Promise<Result<T, SchemaDecodeError | ReadError>> {
  const settings = resolveEdgeOptions(options);
  return typeof settings === "string"
    ? Promise.resolve(refuseInput(settings))
    : readBody(source, settings, messageSink(schema, settings));
}

/** It gives what `decode` would. */
export function messageSink<T>(
  schema: Schema<T, never>,
  settings: EdgeSettings,
): MessageSink<T, SchemaDecodeError> {
  return new MessageSink({
    read: messageReader(schema, settings),
    atEnd: (reader) => reader.atEnd(),
    refuse: (fault) => reportAt("decode", fault),
    // The body is whole, and cancelling it would cost the sender its connection.
    stopsEarly: false,
  }, settings);
}

export function messageReader<T>(
  schema: Schema<T, never>,
  { maxDepth, maxWeight, keepUnknown = false }: EdgeSettings,
): ReadMessage<T, SchemaDecodeError> {
  return (frame) => {
    const decoding = new Decoding(frame, maxDepth);
    decoding.maxWeight = maxWeight;
    decoding.keepsUnknown = keepUnknown;
    const value = readMessage(decoding, schema);
    return value === FAILED ? decoding : { ok: true, value: value as T };
  };
}
