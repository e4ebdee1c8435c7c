// Good JSON is converted in one walk. After a fault it is written to bytes and those are
// decoded, so errors have the rules of `decode`.

import { noBytes } from "../core/bytes.ts";
import { describeThrown } from "../core/errors.ts";
import { resolveOptions, type Settings } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import { type DecodeOptions, readMessage } from "../schema/decode.ts";
import { FAILED, type Failed } from "../schema/decoding.ts";
import { Encoding } from "../schema/encoding.ts";
import { markAsAboutJson, reportAt } from "../schema/errors.ts";
import { readFastOrPlain } from "../schema/fast_or_plain.ts";
import type { HookLog } from "../schema/hook_log.ts";
import { type Node, nodeOf } from "../schema/node.ts";
import type { Schema } from "../schema/types.ts";
import { releaseWriter, takeWriter } from "../wire/writer.ts";
import { JsonDecoding } from "./json_decoding.ts";
import { JsonEncoder, type JsonLimits } from "./json_encoder.ts";
import { JsonReading } from "./json_to_value.ts";
import { mayRunHooks, rootOf } from "./parts.ts";

/** Why JSON is not a value of a schema. */
export type JsonError =
  & {
    /** The way from the whole value to the faulty part, such as `["tags", 2]`. */
    path: (string | number)[];
    /** The cause and the place, for a person to read. */
    message: string;
  }
  & (
    | {
      kind:
        | "type-mismatch"
        | "missing-field"
        | "invalid-value"
        | "out-of-range"
        | "invalid-string"
        | "invalid-input";
    }
    | { kind: "overflow"; value: bigint }
    | { kind: "limit-exceeded"; limit: "maxElements" | "maxDepth"; max: number }
  );

const VERB = "convert JSON";

/**
 * Checks the JSON form of a value, such as `JSON.parse` gives, and makes the
 * value that `decode` would.
 *
 * @example
 * ```ts
 * import { fromJson } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const result = fromJson(s.record({ id: s.u64 }), { id: "7" });
 * assertEquals(result, { ok: true, value: { id: 7n } });
 * ```
 */
export function fromJson<T>(
  schema: Schema<T, never>,
  json: unknown,
  options?: Pick<DecodeOptions, "maxElements" | "maxDepth">,
): Result<T, JsonError> {
  try {
    const settings = resolveOptions(options);
    if (typeof settings === "string") return refuseJson(settings);
    return valueOfJson(
      nodeOf(schema, "schema"),
      json,
      settings,
      false,
    ) as Result<T, JsonError>;
  } catch (thrown) {
    return refuseJson(describeThrown(thrown));
  }
}

/** `isFromText` says that `parseJson` made the JSON. */
export function valueOfJson(
  node: Node,
  json: unknown,
  settings: Settings,
  isFromText: boolean,
): Result<unknown, JsonError> {
  const root = rootOf(node);
  const hasHooks = mayRunHooks(root);
  function walk(
    json: unknown,
    hooks: HookLog | undefined,
  ): Result<unknown, JsonError> | Failed {
    const reading = new JsonReading(noBytes(), settings, hooks);
    reading.isFromText = isFromText;
    const value = reading.convert(root, json);
    return value === FAILED ? FAILED : success(value);
  }
  function throughBytes(
    json: unknown,
    hooks?: HookLog,
  ): Result<unknown, JsonError> {
    const bytes = messageOfJson(node, json, settings, isFromText);
    return bytes.ok
      ? decodeJsonMessage(node, bytes.value, settings, hooks)
      : bytes;
  }
  // The walk would run a hook before it has seen a later part of the wrong type. Only `compile` allows that.
  return hasHooks && !root.isCompiled
    ? throughBytes(json)
    : readFastOrPlain(json, hasHooks, walk, throughBytes);
}

/** The bytes of a JSON form. Only decoding them finds every fault. */
export function messageOfJson(
  node: Node,
  json: unknown,
  limits: JsonLimits & { maxDepth: number },
  isFromText = false,
): Result<Uint8Array, JsonError> {
  const writer = takeWriter();
  const encoding = new Encoding(writer, limits.maxDepth);
  const result =
    new JsonEncoder(encoding, limits, isFromText).message(node, json)
      ? success(writer.copy())
      : jsonFailure(
        reportAt(VERB, encoding.fault ?? writer.fault!, encoding.trail).error,
      );
  releaseWriter(writer);
  return result;
}

export function decodeJsonMessage(
  node: Node,
  bytes: Uint8Array,
  settings: Settings,
  hooks?: HookLog,
): Result<unknown, JsonError> {
  // The JSON's own elements are counted by now. The marks for its absent fields only weigh.
  const byWeight = { ...settings, maxElements: settings.maxWeight };
  const decoding = new JsonDecoding(bytes, byWeight, hooks);
  const value = readMessage(decoding, node);
  return value === FAILED
    ? jsonFailure(reportAt(VERB, decoding.reader.fault!, decoding.trail).error)
    : success(value);
}

/** Drops the places in bytes that the caller never saw. */
function jsonFailure(
  error: { offset?: number; element?: number; message: string },
): Result<never, JsonError> {
  delete error.offset;
  delete error.element;
  return { ok: false, error: markAsAboutJson(error as JsonError) };
}

function refuseJson(message: string): Result<never, JsonError> {
  return reportAt(VERB, { kind: "invalid-input" as const, message });
}
