// What is worked out before the first request. A `handler` is a server of one route, without the routing.

import type { Errors } from "../../schema/route.ts";
import type { Route } from "../route.ts";
import type { Cors } from "./cors.ts";
import type { HandlerSettings } from "./handler_options.ts";
import type { Refusal } from "./responses.ts";

/** What the routes of a server share. */
export interface Server {
  /** Those that `fail` takes before the route runs. */
  errors: Errors;
  settings: HandlerSettings;
  /** True if what a route throws is left to the framework, and is no 500 of ours. */
  rejects?: boolean;
  cors?: Cors | undefined;
  onCall?: ((call: never) => unknown) | undefined;
  onError?: ((thrown: unknown) => unknown) | undefined;
}

/** How one route is answered. `E` is the exchange. */
export interface Plan<E> {
  /** Such as `issues.list`. */
  name: string;
  route: Route & { readonly guard?: string | null | undefined };
  errors: Errors;
  /** The server's, with the route's own limits. */
  settings: HandlerSettings;
  /** Finds a GET's input. Without it, the framework has chosen the method, and any may bring a body. */
  queryOf?: ((request: Request) => Source | Refusal) | undefined;
  /** Finds out who calls, before the body is read. It gives the route's context. */
  admit?: ((exchange: E, rest: unknown[]) => Promise<unknown>) | undefined;
  run(exchange: E, call: Call): unknown;
  /** True if `run` may give a whole Response. */
  mayRespond: boolean;
}

/** Where a request's input is. */
export interface Source {
  isJson: boolean;
  /** The text of JSON, or the bytes of a message. Without it, the input is in the body. */
  query: string | Uint8Array | undefined;
}

/** What a route is run with. */
export interface Call {
  source: Source;
  input: unknown;
  context: unknown;
  /** The platform's further arguments. */
  rest: unknown[];
}
