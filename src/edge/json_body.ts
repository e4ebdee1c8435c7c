import type { DecodeError } from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import {
  decodeJsonMessage,
  type JsonError,
  messageOfJson,
  valueOfJson,
} from "../json/from_json.ts";
import { parseJson } from "../json/parse_json.ts";
import type { Keyed } from "../schema/define_own.ts";
import { markAsAboutJson, reportAt } from "../schema/errors.ts";
import { measureJson } from "../schema/measure_json.ts";
import { nodeOf } from "../schema/node.ts";
import type { Schema } from "../schema/types.ts";
import { blameEncoding } from "../stream/whole_message.ts";
import { decodeLossy, decodeUtf8 } from "../wire/decode_utf8.ts";

export type JsonBodyError = JsonError | DecodeError;

type JsonRefusal = { ok: false; error: JsonBodyError };

/** Up to this depth, a walk over parsed JSON is safe on any stack. */
const DEEPEST_WALKED = 256;

/** Longer text could fill the heap with arrays that are nested too deep. */
const LONGEST_UNMEASURED = 2 ** 18;

/** A longer body goes by way of bytes, so that its tree and its value are never in memory together. */
const LONGEST_DIRECT = 2 ** 19;

export const JSON_BODY = { isVector: false, decode: decodeJson };

/** A query holds text, and a body bytes. */
function decodeJson(
  schema: Schema<unknown, never>,
  body: Uint8Array | string,
  settings: Settings,
  source?: unknown,
): Result<unknown, JsonBodyError> {
  // A unit of text stands for at most three bytes.
  if (typeof body === "string" && 3 * body.length > settings.maxBytes) {
    body = new TextEncoder().encode(body);
  }
  if (body.length > settings.maxBytes) {
    return overLimit("maxBytes", settings.maxBytes);
  }
  const node = nodeOf(schema, "schema");
  // A function of its own, so that the text and the tree are garbage once it returns.
  function convert<T>(
    by: (...args: Parameters<typeof valueOfJson>) => Result<T, JsonError>,
  ): Result<T, JsonBodyError> {
    const json = parseWithin(body, settings);
    if (json.ok) return by(node, json.value, settings, true);
    blameEncoding(json.error, source);
    return json;
  }
  if (body.length <= LONGEST_DIRECT) return convert(valueOfJson);
  const bytes = convert(messageOfJson);
  return bytes.ok ? decodeJsonMessage(node, bytes.value, settings) : bytes;
}

/** Parses JSON that is within the limits. */
export function parseWithin(
  body: Uint8Array | string,
  settings: Settings,
): Result<unknown, JsonBodyError> {
  let text = typeof body === "string"
    ? body
    : settings.invalidUtf8 === "replace"
    ? decodeLossy(body)
    : decodeUtf8(body, 0, body.length);
  if (text === undefined) {
    return refuse({ kind: "invalid-utf8", message: "the body is not UTF-8" });
  }
  if (text.startsWith("\ufeff")) text = text.slice(1);
  // Short text cannot hold too many values, and its tree is checked faster than it is, which halves the time of a body.
  if (text.length <= Math.min(settings.maxElements, LONGEST_UNMEASURED)) {
    try {
      const json = JSON.parse(text);
      const depth = Math.min(settings.maxDepth, DEEPEST_WALKED);
      if (isOrdinary(json, depth)) return success(json);
    } catch {
      // The measure below may find a better reason.
    }
  }
  const { values, depth, weight, longNumbers } = measureJson(text);
  if (values > settings.maxElements) {
    return overLimit("maxElements", settings.maxElements);
  }
  if (values + weight > settings.maxWeight + 1) {
    return overLimit("maxElements", settings.maxWeight);
  }
  if (depth > settings.maxDepth) {
    return overLimit("maxDepth", settings.maxDepth);
  }
  try {
    return success(parseJson(text, longNumbers));
  } catch {
    return refuse({ kind: "invalid-value", message: "the body is not JSON" });
  }
}

/** False if parsed JSON nests deeper than this, or has a number that may have been rounded. */
function isOrdinary(json: unknown, depth: number): boolean {
  if (typeof json === "number") {
    return Math.abs(json) <= Number.MAX_SAFE_INTEGER;
  }
  if (typeof json !== "object" || json === null) return true;
  if (depth === 0) return false;
  if (Array.isArray(json)) {
    return json.every((item) => isOrdinary(item, depth - 1));
  }
  for (const key in json) {
    const member = (json as Keyed)[key];
    if (typeof member !== "string" && !isOrdinary(member, depth - 1)) {
      return false;
    }
  }
  return true;
}

export function overLimit(
  limit: "maxBytes" | "maxElements" | "maxDepth",
  max: number,
): JsonRefusal {
  return refuse({
    kind: "limit-exceeded",
    limit,
    max,
    message: `the body is above ${limit} (${max})`,
  });
}

function refuse<Fault extends { kind: string; message: string }>(
  fault: Fault,
): JsonRefusal {
  const refusal = reportAt("read JSON", fault);
  markAsAboutJson(refusal.error);
  return refusal as never;
}
