// Reads a request's body as a route's input.

import type { Result } from "../core/result.ts";
import type { SchemaDecodeError } from "../schema/errors.ts";
import { nodeOf } from "../schema/node.ts";
import type { Schema } from "../schema/types.ts";
import type { BodySink, ReadError } from "../stream/read_body.ts";
import { readRequest } from "../stream/read_request.ts";
import { bodySink } from "./decode_body.ts";
import type { HandlerSettings } from "./handler_options.ts";
import {
  type JsonBodyError,
  jsonValueSink,
  readHeldJson,
} from "./json_body.ts";
import { BINARY_TYPES, JSON_TYPE } from "./media_types.ts";
import { type Refusal, unsupported } from "./responses.ts";
import { drainLimitsOf } from "./unwanted_body.ts";

export type InputResult = Result<
  unknown,
  SchemaDecodeError | JsonBodyError | ReadError
>;

/** A 415, unless a route takes this media type. */
export function refuseType(
  type: string,
  { json }: HandlerSettings,
): Refusal | undefined {
  if (BINARY_TYPES.includes(type) || json && type === JSON_TYPE) return;
  const accepted = (json ? [...BINARY_TYPES, JSON_TYPE] : BINARY_TYPES).join(
    ", ",
  );
  return unsupported(
    `The Content-Type must be one of ${accepted}`,
    { accept: accepted },
  );
}

/** The promise never rejects. */
export function readInput(
  request: Request,
  schema: Schema<unknown, never>,
  isJson: boolean,
  settings: HandlerSettings,
): Promise<InputResult> {
  const sink: BodySink<unknown, SchemaDecodeError | JsonBodyError> = isJson
    ? jsonValueSink(nodeOf(schema, "input"), settings)
    : bodySink(schema, settings);
  return readRequest(request, settings, sink, settings.timeout, drainLimitsOf);
}

/** Reads input that is all there, under the same limits as a body. Only JSON may be text. */
export function decodeInput(
  input: Uint8Array | string,
  schema: Schema<unknown, never>,
  isJson: boolean,
  settings: HandlerSettings,
): InputResult {
  return isJson
    ? readHeldJson(nodeOf(schema, "input"), input, settings)
    : bodySink(schema, settings).whole(input as Uint8Array);
}
