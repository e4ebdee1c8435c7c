// Which requests a route takes, and how their input is read.

import type { Result } from "../../core/result.ts";
import type { SchemaDecodeError } from "../../schema/errors.ts";
import type { Schema } from "../../schema/types.ts";
import type { ReadError } from "../../stream/read_body.ts";
import { BINARY, type BodyFormat, readValue } from "../decode_body.ts";
import { JSON_BODY, type JsonBodyError } from "../json_body.ts";
import { BINARY_TYPES, JSON_TYPE, mediaTypeOf } from "../media_types.ts";
import type { HandlerSettings } from "./handler_options.ts";
import type { Plan, Source } from "./plan.ts";
import { type Refusal, refusal, unsupported } from "./responses.ts";

const BINARY_BODY: Source = { isJson: false, query: undefined };
const JSON_IN_BODY: Source = { isJson: true, query: undefined };

/** Gives a refusal if nothing may run. A link, a form or a preflight from another site cannot send our types. */
export function sourceOf(
  request: Request,
  { route, settings, queryOf }: Plan<never>,
): Source | Refusal {
  const { method } = request;
  const isGet = method === "GET" || method === "HEAD";
  const hasBody = queryOf
    ? method === "POST"
    : route.input || !isGet && method !== "OPTIONS";
  if (hasBody) return bodyOf(mediaTypeOf(request), settings.json);
  const takesGet = route.method === "GET";
  if (isGet && takesGet) return queryOf?.(request) ?? BINARY_BODY;
  const allow = takesGet ? "GET, HEAD, POST" : "POST";
  const advice = isGet
    ? '. Give it method: "GET" only if it changes nothing'
    : "";
  return refusal(405, {
    kind: "method-not-allowed",
    detail: `This route takes ${allow}${advice}`,
  }, { allow });
}

function bodyOf(type: string, takesJson: boolean): Source | Refusal {
  if (BINARY_TYPES.includes(type)) return BINARY_BODY;
  if (takesJson && type === JSON_TYPE) return JSON_IN_BODY;
  const accept = [...BINARY_TYPES, ...takesJson ? [JSON_TYPE] : []].join(", ");
  return unsupported(`The Content-Type must be one of ${accept}`, { accept });
}

export type InputResult = Result<
  unknown,
  SchemaDecodeError | JsonBodyError | ReadError
>;

/** A query has the same limits as a body. The promise never rejects. */
export function readInput(
  request: Request,
  schema: Schema<unknown, never>,
  { isJson, query }: Source,
  settings: HandlerSettings,
): InputResult | Promise<InputResult> {
  if (typeof query === "string") {
    return JSON_BODY.decode(schema, query, settings);
  }
  if (query) return BINARY.decode(schema, query, settings);
  const format: BodyFormat<SchemaDecodeError | JsonBodyError> = isJson
    ? JSON_BODY
    : BINARY;
  const rules = { isVector: !isJson, timeout: settings.timeout, drains: true };
  return readValue(format, schema, request, settings, rules);
}
