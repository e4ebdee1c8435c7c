import { viewRange } from "../core/bytes.ts";
import type { Result } from "../core/result.ts";
import { readMessage, refuseInput } from "../schema/decode.ts";
import { reportAt, type SchemaDecodeError } from "../schema/errors.ts";
import { Decoding, FAILED } from "../schema/decoding.ts";
import type { Schema } from "../schema/types.ts";
import { type ReadMessage, readScanned } from "../stream/framing.ts";
import {
  type BodySink,
  readBody,
  type ReadError,
} from "../stream/read_body.ts";
import { Scanner } from "../stream/scanner.ts";
import type { BodySource } from "../stream/sources.ts";
import { Reader } from "../wire/reader.ts";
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
  options?: EdgeOptions,
): Promise<Result<T, SchemaDecodeError | ReadError>> {
  const settings = resolveEdgeOptions(options);
  return typeof settings === "string"
    ? Promise.resolve(refuseInput(settings))
    : readBody(source, settings, messageSink(schema, settings));
}

/** Gathers a message, and decodes it with any bytes that trail it, as `decode` would. */
export function messageSink<T>(
  schema: Schema<T, never>,
  settings: EdgeSettings,
): BodySink<T, SchemaDecodeError> {
  const scanner = new Scanner(settings);
  let room = settings.maxBytes + 1;
  let isScanned = false;
  let isWellFormed = false;
  return {
    write(bytes) {
      // One byte past the limit shows all that more of them could.
      scanner.append(bytes.length <= room ? bytes : viewRange(bytes, 0, room));
      room -= bytes.length;
      isScanned ||= scanner.vector();
      return !isScanned || !scanner.isFaulty && scanner.unscanned === 0;
    },
    end() {
      scanner.ended = true;
      if (!isScanned) scanner.vector();
      isWellFormed = !scanner.isFaulty && scanner.unscanned === 0;
      return readScanned(
        scanner,
        messageReader(schema, settings),
        "views",
        scanner.unscanned,
      );
    },
    isWellFormed: () => isWellFormed,
    refuse: (fault) => reportAt("decode", fault),
  };
}

/** Gives what `messageSink` would. Bytes within `maxBytes` are neither copied nor scanned first. */
export function readHeld<T>(
  schema: Schema<T, never>,
  bytes: Uint8Array,
  settings: EdgeSettings,
): Result<T, SchemaDecodeError> {
  if (bytes.length > settings.maxBytes) {
    const sink = messageSink(schema, settings);
    sink.write(bytes);
    return sink.end();
  }
  const frame = new Reader(bytes, settings);
  const outcome = messageReader(schema, settings)(frame);
  if ("ok" in outcome) return outcome;
  const scanner = new Scanner(settings);
  scanner.append(bytes);
  scanner.vector();
  scanner.blameLimit(frame);
  return outcome.failure();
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
