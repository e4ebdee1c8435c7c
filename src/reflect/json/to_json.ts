import { checkLimit } from "../../core/options.ts";
import { type Result, success } from "../../core/result.ts";
import { type EncodeOptions, withMessage } from "../../schema/encode.ts";
import type { SchemaEncodeError } from "../../schema/errors.ts";
import { isSchema, type JsonCode, nodeOf } from "../../schema/node.ts";
import { DEFAULT_MAX_DEPTH } from "../../schema/stack.ts";
import type { Json, Schema } from "../../schema/types.ts";
import { releaseWriter, takeWriter } from "../../wire/writer.ts";
import { JsonMaker } from "./json_maker.ts";
import { JsonWriting } from "./json_writing.ts";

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
  const write = isSchema(schema) && schema.jsonCode?.write();
  const json = write ? byGeneratedCode(write, value, options) : undefined;
  return json !== undefined ? success(json) : withMessage(
    schema,
    value,
    options,
    ({ buffer, position }) =>
      success(
        new JsonMaker(buffer, position).message(nodeOf(schema, "schema")),
      ),
  );
}

/** Gives undefined if it gave up. */
function byGeneratedCode(
  write: JsonCode,
  value: unknown,
  options: EncodeOptions = {},
): Json | undefined {
  const writer = takeWriter();
  try {
    if (typeof options !== "object") return;
    const { maxDepth = DEFAULT_MAX_DEPTH } = options;
    if (checkLimit("maxDepth", maxDepth)) return;
    return write(new JsonWriting(writer, maxDepth), value) as Json;
  } catch {
    // The plain schema meets the same fault, and reports it.
  } finally {
    releaseWriter(writer);
  }
}
