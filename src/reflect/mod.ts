/**
 * Schemas as data: describe them in a file to commit, rebuild them from it,
 * compare two versions, and convert their values to and from JSON.
 *
 * ```ts
 * import { compare, describe } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const before = describe({ User: s.record({ name: s.string, email: s.string }) });
 * const after = describe({ User: s.record({ email: s.string, name: s.string }) });
 * assertEquals(compare(before, after)[0]?.severity, "breaking");
 * ```
 *
 * @module
 */

export { compare } from "./compare/compare.ts";
export type { Change } from "./compare/comparison.ts";
export { describe } from "./description/describe.ts";
export type { Description } from "./description/format.ts";
export { fromDescription } from "./description/from_description.ts";
export type { DescriptionError } from "./description/site.ts";
export { toJsonSchema } from "./json_schema/json_schema.ts";
export { fromJson, type JsonError } from "../json/from_json.ts";
export { toJson } from "../json/to_json.ts";
export type { Json } from "../schema/types.ts";

// Through the entry point, so that a user's declaration file can name all of its types.
export type { Schema } from "../schema/mod.ts";
