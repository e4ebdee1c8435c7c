import type { Json } from "../../schema/types.ts";
import type { IntegerMode, Vector } from "../../core/variant.ts";
import { escapeControls, quote } from "../escape.ts";
import { toHex } from "./hex.ts";

/** A vector as one compact line of JSON, in pieces. */
export function* jsonLine(vector: Vector<IntegerMode>): Generator<string> {
  yield "[";
  for (const [i, value] of vector.entries()) {
    if (i > 0) yield ",";
    if (typeof value === "string") {
      yield quote(value);
    } else if (typeof value === "object") {
      yield '{"hex":"';
      yield* toHex(value);
      yield '"}';
    } else {
      // Most readers of JSON would round a larger number.
      yield value <= Number.MAX_SAFE_INTEGER
        ? `${value}`
        : `{"uint":"${value}"}`;
    }
  }
  yield "]\n";
}

/** Compact JSON that is safe to print. `JSON.stringify` would drop the sign of a zero. */
export function jsonText(json: Json): string {
  if (typeof json === "string") return quote(json);
  if (typeof json !== "object" || json === null) {
    return Object.is(json, -0) ? "-0" : `${json}`;
  }
  return Array.isArray(json)
    ? `[${json.map(jsonText)}]`
    : `{${
      Object.entries(json).map(([key, value]) =>
        `${quote(key)}:${jsonText(value)}`
      )
    }}`;
}

/** Indented JSON that is safe to print, in lines. */
export function prettyJson(json: Json): string[] {
  return JSON.stringify(json, null, 2).split("\n").map((line) =>
    `${escapeControls(line)}\n`
  );
}
