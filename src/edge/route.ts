import type { Schema } from "../schema/types.ts";

/** What a server and its clients share. */
export interface Route {
  /** The body of a request. Without it, no body is read. */
  readonly input?: Schema<unknown, never> | undefined;
  /** The body of a reply. Without it, the reply is 204 No Content. */
  readonly output?: Schema<unknown, never> | undefined;
  /** `"GET"` says that a route without input changes nothing, so that a link may run it. */
  readonly method?: string | undefined;
  /** Replaces the handler's limit. */
  readonly maxBytes?: number | undefined;
  /** Replaces the handler's limit. */
  readonly maxElements?: number | undefined;
}
