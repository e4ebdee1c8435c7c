import type { DecodeError } from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import {
  decodeJsonMessage,
  type JsonError,
  messageOfJson,
} from "../reflect/json/from_json.ts";
import { parseJson } from "../reflect/json/parse_json.ts";
import { reportAt } from "../schema/errors.ts";
import { measureJson } from "../schema/measure_json.ts";
import type { Node } from "../schema/node.ts";
import { HeldBytes } from "../stream/held_bytes.ts";
import type { BodySink } from "../stream/read_body.ts";
import { decodeLossy, decodeUtf8 } from "../wire/decode_utf8.ts";
import type { EdgeSettings } from "./options.ts";

export type JsonBodyError = JsonError | DecodeError;

type Refusal = { ok: false; error: JsonBodyError };

/** Reads a JSON body as a value of a schema. */
export function jsonValueSink(
  node: Node,
  settings: EdgeSettings,
): BodySink<unknown, JsonBodyError> {
  const sink = jsonSink(settings);
  let isJson = false;
  // A function of its own, so that the text and the tree are garbage before the value is built.
  function toBytes(): Result<Uint8Array, JsonBodyError> {
    const json = sink.end();
    isJson = json.ok;
    return json.ok ? messageOfJson(node, json.value, settings, true) : json;
  }
  return {
    ...sink,
    isWellFormed: () => isJson,
    end() {
      const bytes = toBytes();
      return bytes.ok ? decodeJsonMessage(node, bytes.value, settings) : bytes;
    },
  };
}

/** Parses a JSON body, once it is known to be within the limits. */
function jsonSink(
  settings: EdgeSettings,
): BodySink<unknown, JsonBodyError> {
  const held = new HeldBytes();
  let size = 0;
  return {
    write(bytes) {
      if ((size += bytes.length) > settings.maxBytes) return false;
      held.add(bytes);
      return true;
    },
    end: () =>
      size > settings.maxBytes
        ? overLimit("maxBytes", settings.maxBytes)
        : parseWithin(held.take(), settings),
    refuse: (fault) => reportAt("read JSON", fault),
  };
}

export function parseWithin(
  bytes: Uint8Array,
  settings: EdgeSettings,
): Result<unknown, JsonBodyError> {
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf
    ? 3
    : 0;
  const text = settings.invalidUtf8 === "replace"
    ? decodeLossy(bytes.subarray(start))
    : decodeUtf8(bytes, start, bytes.length);
  if (text === undefined) {
    return refuse({ kind: "invalid-utf8", message: "the body is not UTF-8" });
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

export function overLimit(
  limit: "maxBytes" | "maxElements" | "maxDepth",
  max: number,
): Refusal {
  return refuse({
    kind: "limit-exceeded",
    limit,
    max,
    message: `the body is above ${limit} (${max})`,
  });
}

function refuse<Fault extends { kind: string; message: string }>(
  fault: Fault,
): Refusal {
  return reportAt("read JSON", fault) as never;
}
