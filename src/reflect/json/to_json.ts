import { type Result, success } from "../../core/result.ts";
import { type EncodeOptions, withMessage } from "../../schema/encode.ts";
import type { SchemaEncodeError } from "../../schema/errors.ts";
import { isSchema, nodeOf } from "../../schema/node.ts";
import type { Json, Schema } from "../../schema/types.ts";
import { JsonMaker } from "./json_maker.ts";
import { writeDirectly } from "./json_writing.ts";

/**
 * Checks a value as `encode` does, and gives its JSON form, for `JSON.stringify`.
 *
 * @example
 * ```ts
 * import { toJson } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const result = toJson(s.record({ id: s.u64, key: s.bytes }), { id: 7n, key: Uint8Array.of(1) });
 * assertEquals(result, { ok: true, value: { id: "7", key: "AQ==" } });
 * ```
 */
export function toJson<Input>(
  schema: Schema<unknown, Input>,
  value: NoInfer<Input>,
  options?: EncodeOptions,
): Result<Json, SchemaEncodeError> {
  const json = writeDirectly(schema, value, options);
  return json !== undefined ? success(json) : withMessage(
    // Its generated writer would be a third try.
    isSchema(schema) && schema.plain || schema,
    value,
    options,
    ({ buffer, position }) =>
      success(
        new JsonMaker(buffer, position).message(nodeOf(schema, "schema")),
      ),
  );
}
