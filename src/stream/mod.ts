/**
 * Variant vectors from request bodies and web streams, under limits that suit
 * an edge function. However the input is chunked, the values and errors are
 * those of `unpack`.
 *
 * ```ts
 * import { unpackBody } from "@nir3x/variantvector/stream";
 *
 * export async function handle(request: Request): Promise<Response> {
 *   const result = await unpackBody(request);
 *   return result.ok
 *     ? new Response(`${result.value.length} elements`)
 *     : new Response(result.error.message, { status: 400 });
 * }
 * ```
 *
 * @module
 */

export type { LengthPrefix } from "./length_prefix.ts";
export type { StreamOptions } from "./options.ts";
export { PackStream } from "./pack_stream.ts";
export type { ReadError } from "./read_body.ts";
export type { BodySource } from "./sources.ts";
export { unpackBody } from "./unpack_body.ts";
export { UnpackElementsStream, UnpackStream } from "./unpack_stream.ts";

// Through the entry point, so that a user's declaration file can name all of its types.
export type { Result } from "../../mod.ts";
