import type { IntegerMode, Vector } from "../../core/variant.ts";
import { quote } from "../escape.ts";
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
