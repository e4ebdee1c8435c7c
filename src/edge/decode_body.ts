import { classOf, describeThrown } from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { readMessage, refuseInput, resolveTyped } from "../schema/decode.ts";
import { Decoding, FAILED } from "../schema/decoding.ts";
import { reportAt, type SchemaDecodeError } from "../schema/errors.ts";
import type { Schema } from "../schema/types.ts";
import type { ReadMessage } from "../stream/framing.ts";
import { STREAM_DEFAULTS } from "../stream/options.ts";
import {
  type BodyRules,
  readBody,
  type ReadError,
} from "../stream/read_body.ts";
import type { BodySource } from "../stream/sources.ts";
import { readWhole } from "../stream/whole_message.ts";
import { type EdgeOptions, FROM_CALLER, FROM_TRUSTED } from "./options.ts";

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
  const settings = resolveTyped(options, defaultsFor(source));
  return typeof settings === "string"
    ? Promise.resolve(refuseInput(settings))
    : readValue(BINARY, schema, source, settings) as Promise<Result<T, never>>;
}

function defaultsFor(source: unknown): Settings {
  try {
    if (typeof (source as Request).method === "string") return FROM_CALLER;
    const isTrusted = /^(Response|Blob|File)$/.test(classOf(source)) ||
      source instanceof Response || source instanceof Blob;
    return isTrusted ? FROM_TRUSTED : STREAM_DEFAULTS;
  } catch {
    // Opening it will say what is wrong.
    return STREAM_DEFAULTS;
  }
}

/** What a body holds: a message, or JSON. */
export interface BodyFormat<E> extends BodyRules {
  decode(
    schema: Schema<unknown, never>,
    bytes: Uint8Array,
    settings: Settings,
    source?: unknown,
  ): Result<unknown, E>;
}

export const BINARY: BodyFormat<SchemaDecodeError> = {
  isVector: true,
  decode: (schema, bytes, settings, source) =>
    readWhole(bytes, settings, messageReader(schema), source),
};

/** The promise never rejects. */
export async function readValue<E>(
  format: BodyFormat<E>,
  schema: Schema<unknown, never>,
  source: unknown,
  settings: Settings,
  rules: BodyRules = format,
): Promise<Result<unknown, E | SchemaDecodeError | ReadError>> {
  const { bytes, fault } = await readBody(source, settings, rules);
  if (fault?.kind === "read-failed") return { ok: false, error: fault };
  if (fault) return reportAt("read the body", fault);
  try {
    return format.decode(schema, bytes, settings, source);
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

export function messageReader<T>(
  schema: Schema<T, never>,
  Reading: typeof Decoding = Decoding,
): ReadMessage<T, SchemaDecodeError> {
  return (frame) => {
    const decoding = new Reading(frame);
    const value = readMessage(decoding, schema);
    return value === FAILED ? decoding : { ok: true, value: value as T };
  };
}
