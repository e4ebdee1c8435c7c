import { classOf } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import { readMessage, refuseInput } from "../schema/decode.ts";
import { reportAt, type SchemaDecodeError } from "../schema/errors.ts";
import { Decoding, FAILED } from "../schema/decoding.ts";
import type { Schema } from "../schema/types.ts";
import type { ReadMessage } from "../stream/framing.ts";
import { type MessageFormat, MessageSink } from "../stream/message_sink.ts";
import { type Ending, OneChunkSink } from "../stream/one_chunk_sink.ts";
import type { ReadError } from "../stream/read_body.ts";
import { readRequest } from "../stream/read_request.ts";
import type { BodySource } from "../stream/sources.ts";
import {
  type EdgeOptions,
  type EdgeSettings,
  resolveEdgeOptions,
  type Sender,
} from "./options.ts";

/**
 * Reads a body that holds one message. It takes the sources of `unpackBody`,
 * and gives what `decode` would. Only the value of a Response or a Blob keeps
 * what a newer schema added, unless `keepUnknown` is given. The promise never rejects.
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
  // The option has no named type, which a user's declaration file would have to import.
  options?: EdgeOptions & {
    /**
     * Read a Request that declares a small length in one call, which takes much less
     * CPU. It suits requests that come from a server's HTTP parser. Default: `false`.
     */
    trustLength?: boolean | undefined;
  },
): Promise<Result<T, SchemaDecodeError | ReadError>> {
  const settings = resolveEdgeOptions(options, senderOf(source));
  return typeof settings === "string"
    ? Promise.resolve(refuseInput(settings))
    : readRequest(source, settings, bodySink(schema, settings));
}

function senderOf(source: unknown): Sender {
  try {
    if (typeof (source as Request).method === "string") return "caller";
    const isTrusted = /^(Response|Blob|File)$/.test(classOf(source)) ||
      source instanceof Response || source instanceof Blob;
    return isTrusted ? "trusted" : "unknown";
  } catch {
    // Opening it will say what is wrong.
    return "unknown";
  }
}

/** The body is whole, and cancelling it would cost the sender its connection. */
const ENDING: Ending = { atEnd: (reader) => reader.atEnd(), stopsEarly: false };

/** It gives what `decode` would. */
export function bodySink<T>(
  schema: Schema<T, never>,
  settings: EdgeSettings,
): MessageSink<T, SchemaDecodeError> {
  return new OneChunkSink(formatOf(schema, settings), ENDING, settings);
}

/** The same for a client, whose bundle does without the shortcut for one chunk. */
export function messageSink<T>(
  schema: Schema<T, never>,
  settings: EdgeSettings,
): MessageSink<T, SchemaDecodeError> {
  return new MessageSink(formatOf(schema, settings), settings);
}

function formatOf<T>(
  schema: Schema<T, never>,
  settings: EdgeSettings,
): MessageFormat<T, SchemaDecodeError> {
  return {
    read: messageReader(schema, settings),
    refuse: (fault) => reportAt("decode", fault),
  };
}

export function messageReader<T>(
  schema: Schema<T, never>,
  settings: EdgeSettings,
  Reading: typeof Decoding = Decoding,
): ReadMessage<T, SchemaDecodeError> {
  return (frame) => {
    const decoding = new Reading(frame, settings);
    const value = readMessage(decoding, schema);
    return value === FAILED ? decoding : { ok: true, value: value as T };
  };
}
