import type { Schema } from "../schema/types.ts";

/** What a server and its clients share. */
export interface Route {
  /** The body of a request. Without it, no body is sent or read. */
  readonly input?: Schema<unknown, never> | undefined;
  /** The body of a reply. Without it, the reply is 204 No Content. */
  readonly output?: Schema<unknown, never> | undefined;
}
