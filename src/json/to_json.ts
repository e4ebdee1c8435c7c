import { describeThrown } from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import { FAILED } from "../schema/decoding.ts";
import {
  type EncodeOptions,
  openEncoding,
  refuseArgument,
} from "../schema/encode.ts";
import type { SchemaEncodeError } from "../schema/errors.ts";
import { nodeOf } from "../schema/node.ts";
import type { Json, Schema } from "../schema/types.ts";
import { releaseWriter } from "../wire/writer.ts";
import { messageToJson } from "./value_to_json.ts";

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
  options?: Pick<EncodeOptions, "maxDepth">,
): Result<Json, SchemaEncodeError> {
  try {
    const encoding = openEncoding(schema, options);
    if (typeof encoding === "string") return refuseArgument(encoding);
    // JSON has no place for it.
    encoding.writesKept = false;
    const json = messageToJson(encoding, nodeOf(schema, "schema"), value);
    const result = json === FAILED ? encoding.failure() : success(json as Json);
    releaseWriter(encoding.writer);
    return result;
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown));
  }
}
