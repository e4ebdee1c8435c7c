import { classOf, describe } from "../../core/errors.ts";
import { STRING } from "../../core/variant.ts";
import { scalar } from "../define.ts";
import { FAILED } from "../decoding.ts";
import type { Keyed } from "../define_own.ts";
import {
  changedIntegerIn,
  measureJson,
  READ_AS_STRING,
} from "../measure_json.ts";
import type { Encoding } from "../encoding.ts";
import type { Json, Schema } from "../types.ts";

/**
 * A JSON value, as its text. What JSON would alter is refused, such as NaN or a
 * Date, and so is an integer whose digits a number would change. Its values and nesting count toward the limits before they are built.
 */
export const json: Schema<Json> = /* @__PURE__ */ scalar(
  { kind: "json" },
  STRING,
  (encoding, value) => {
    const text = textOf(encoding, value);
    return text !== false && encoding.writer.string(text);
  },
  (decoding) => {
    const { reader } = decoding;
    const start = reader.position;
    const text = decoding.index(STRING) ? reader.string() as string : undefined;
    if (text === undefined) return FAILED;
    const { values, depth, weight, hasHugeNumber, longNumbers } = measureJson(
      text,
    );
    const { maxElements, maxDepth } = decoding.settings;
    if ((decoding.elements += values) > maxElements) {
      return decoding.tooMany(start, maxElements);
    }
    if (decoding.depth + depth > maxDepth) {
      return decoding.tooDeep(start, maxDepth);
    }
    if (!decoding.weigh(weight)) return FAILED;
    if (hasHugeNumber) {
      return decoding.invalid(
        start,
        "JSON",
        "has a number beyond the range of a float",
      );
    }
    let json: unknown;
    try {
      json = JSON.parse(text);
    } catch {
      return decoding.invalid(start, "string", "is not JSON");
    }
    const value = changedIntegerIn(text, longNumbers);
    return value === undefined
      ? json
      : decoding.fail(start, "JSON", READ_AS_STRING, {
        kind: "overflow",
        value,
      });
  },
);

/** Checks and writes in one walk, so that a getter cannot change what was checked. */
function textOf(encoding: Encoding, value: unknown): string | false {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) {
      return encoding.invalid(`JSON cannot hold ${describe(value)}`);
    }
    return Object.is(value, -0) ? "-0" : `${value}`;
  }
  if (
    value === null || typeof value === "string" || typeof value === "boolean"
  ) {
    return JSON.stringify(value);
  }
  const isArray = Array.isArray(value);
  if (!isArray && !isPlainObject(value)) {
    return encoding.mismatch("a JSON value", value);
  }
  if (++encoding.depth > encoding.maxDepth) {
    return encoding.tooDeep(encoding.maxDepth);
  }
  const parts: string[] = [];
  for (const key of isArray ? value.keys() : Object.keys(value)) {
    const text = textOf(encoding, (value as Keyed)[key]);
    if (text === false) return encoding.within(-1, key);
    parts.push(isArray ? text : `${JSON.stringify(key)}:${text}`);
  }
  encoding.depth--;
  return isArray ? `[${parts.join()}]` : `{${parts.join()}}`;
}

/** An object literal of any realm. An instance would lose its class. */
function isPlainObject(value: unknown): value is object {
  if (classOf(value) !== "Object") return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
