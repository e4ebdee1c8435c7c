/**
 * A whole API from one definition: a `fetch` handler, typed clients and an
 * OpenAPI document. Declared errors are typed Results, like all other errors.
 *
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { client, serve, service } from "@nir3x/variantvector/service";
 * import { assertEquals } from "@std/assert";
 *
 * const words = service({ measure: { input: s.string, output: s.uint } });
 * const handle = serve(words, {}, { measure: (text) => text.length });
 *
 * const api = client(words, "https://example.com/", { fetch: (url, init) => handle(new Request(url, init)) });
 * assertEquals(await api.measure("four"), { ok: true, value: 4 });
 * ```
 *
 * @module
 */

export { client } from "./client/binary_client.ts";
export { service } from "./definition.ts";
export { jsonClient } from "./client/json_client.ts";
export { openApi } from "./open_api.ts";
export { serve } from "./server/serve.ts";
export type {
  Allow,
  Allowed,
  Client,
  ClientOptions,
  Failure,
  Guard,
  Implementation,
  ServeOptions,
  Service,
} from "./types.ts";

// Through the entry point, so that a user's declaration file can name all of its types.
export type { CallError } from "../edge/mod.ts";
