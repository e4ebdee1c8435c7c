import { DEFAULTS, type Settings } from "../../core/options.ts";
import { success } from "../../core/result.ts";
import {
  asProblem,
  MOST_PROBLEM_BYTES,
  type Problem,
  problemOf,
} from "../../edge/client/status_error.ts";
import { JSON_BODY, overLimit, parseWithin } from "../../edge/json_body.ts";
import { JSON_TYPE } from "../../edge/media_types.ts";
import { ownLimits } from "../../edge/options.ts";
import { valueOfJson } from "../../json/from_json.ts";
import { toJson } from "../../json/to_json.ts";
import { isObject } from "../../schema/kinds/record.ts";
import type { Node } from "../../schema/node.ts";
import { Scanner } from "../../stream/scanner.ts";
import { decodeLossy } from "../../wire/decode_utf8.ts";
import { JSON_STREAM_TYPE } from "../protocol.ts";
import type { Client, ClientOptions, Service } from "../types.ts";
import { clientOf } from "./calls.ts";
import type { Form, Frame } from "./form.ts";

/**
 * The same as {@linkcode client}, over JSON, which a browser's DevTools can show.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { jsonClient, service } from "@nir3x/variantvector/service";
 *
 * export const api = jsonClient(service({ get: { input: s.uint, output: s.string } }), "/api/");
 * ```
 *
 * @throws {TypeError} If it is given no service.
 */
export function jsonClient<S extends Service>(
  service: S,
  baseUrl: string | URL,
  options?: ClientOptions,
): Client<S> {
  return clientOf(JSON_FORM, service, baseUrl, options);
}

const LINE_END = 0x0a;

/** What `{"value":` and `}` add to an item, with room for spaces. */
const WRAPPER_BYTES = 16;

/** A problem holds what `JSON.parse` gives, so its data stands here with no integer rounded. */
const exactData = /* @__PURE__ */ new WeakMap<Problem, unknown>();

function withExactData(
  problem: Problem | undefined,
  exact: unknown,
): Problem | undefined {
  if (problem) exactData.set(problem, (exact as Problem).data);
  return problem;
}

const JSON_FORM: Form<string> = {
  type: JSON_TYPE,
  streamType: JSON_STREAM_TYPE,
  empty: "",
  write(schema, value, settings) {
    const json = toJson(schema, value, ownLimits(settings));
    return json.ok ? success(JSON.stringify(json.value)) : json;
  },
  query: (body) => `json=${encodeURIComponent(body)}`,
  body: JSON_BODY,
  problemOf(text) {
    const exact = parseWithin(text, { ...DEFAULTS, maxDepth: Infinity });
    return exact.ok ? withExactData(problemOf(text), exact.value) : undefined;
  },
  dataOf: (problem, schema, settings) =>
    "data" in problem
      ? valueOfJson(schema, exactData.get(problem), settings, true)
      : undefined,
  frames(schema, settings) {
    const longest = settings.maxBytes + MOST_PROBLEM_BYTES;
    const line = new Scanner({ ...settings, maxBytes: longest });
    return function* (chunk) {
      for (let start = 0; start < chunk.length;) {
        const end = chunk.indexOf(LINE_END, start) + 1 || chunk.length;
        if (
          line.append(chunk.subarray(start, start = end), longest + 1) > longest
        ) {
          return yield { item: overLimit("maxBytes", settings.maxBytes) };
        }
        if (chunk[end - 1] !== LINE_END) return;
        const frame = frameOf(line.takeBytes(), schema, settings);
        if (frame) yield frame;
      }
    };
  },
};

function frameOf(
  line: Uint8Array,
  schema: Node,
  settings: Settings,
): Frame | undefined {
  if (line.every((byte) => byte <= 0x20)) return;
  // Low limits are meant for items, which `valueOfJson` holds to them.
  const parsed = parseWithin(line, {
    ...settings,
    maxElements: settings.maxWeight + 1,
    maxDepth: settings.maxDepth + 2,
  });
  if (!parsed.ok) return { item: parsed };
  const frame = isObject(parsed.value) ? parsed.value : {};
  if ("value" in frame) {
    return {
      item: line.length > settings.maxBytes + WRAPPER_BYTES
        ? overLimit("maxBytes", settings.maxBytes)
        : valueOfJson(schema, frame.value, settings, true),
    };
  }
  if ("error" in frame) {
    return {
      problem: line.length <= MOST_PROBLEM_BYTES
        ? withExactData(
          asProblem(problemOf(decodeLossy(line))?.error),
          frame.error,
        )
        : undefined,
    };
  }
  return "end" in frame && frame.end === true ? "end" : undefined;
}
