import { mustBe } from "../../core/errors.ts";
import { define } from "../define.ts";
import { fieldNodeOf } from "../node.ts";
import type { Schema } from "../types.ts";

/**
 * A schema with a sentence about it, which reaches descriptions, JSON Schema,
 * Go and C++. It changes neither bytes nor values, and costs no time.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 *
 * export const Product = s.record({ cents: s.doc(s.uint, "The price, in cents.") });
 * ```
 */
export function doc<T, Input>(
  schema: Schema<T, Input>,
  text: string,
): Schema<T, Input> {
  const subject = fieldNodeOf(schema, "doc's schema");
  if (typeof text !== "string") {
    throw new TypeError(mustBe("doc's text", "a string", text));
  }
  // A copy of the same kind, so that only the code that wants docs has to know of them.
  return define({ ...subject, doc: Object.freeze({ text, subject }) }, subject);
}
