/**
 * Schemas joined to `fetch` and to streams. One route gives a typed handler and
 * its typed client, under limits that suit an edge function.
 *
 * ```ts
 * import { call, handler } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const measure = { input: s.string, output: s.uint };
 * const serve = handler(measure, (text) => text.length);
 *
 * const fetch = (url: string | URL, init: RequestInit) => serve(new Request(url, init));
 * assertEquals(await call(measure, "https://example.com", "four", { fetch }), { ok: true, value: 4 });
 * ```
 *
 * @module
 */

export { call, type CallError, type CallOptions } from "./client/call.ts";
export { decodeBody } from "./decode_body.ts";
export { handler } from "./server/handler.ts";
export type { HandlerOptions } from "./server/handler_options.ts";
export { MEDIA_TYPE } from "./media_types.ts";
export type { EdgeOptions } from "./options.ts";
export { encodeResponse, errorResponse } from "./server/responses.ts";
export type { Route } from "./route.ts";
export { DecodeStream, EncodeStream } from "./streams.ts";

// Through the entry point, so that a user's declaration file can name all of its types.
export type { JsonError } from "../reflect/mod.ts";
export type { LengthPrefix, ReadError } from "../stream/mod.ts";
