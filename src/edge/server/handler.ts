import { isSchema } from "../../schema/node.ts";
import type { Infer, InputOf, Schema } from "../../schema/types.ts";
import type { Route } from "../route.ts";
import { answer } from "./answer.ts";
import type { Exchange } from "./exchange.ts";
import {
  type HandlerOptions,
  type HandlerSettings,
  resolveHandlerOptions,
} from "./handler_options.ts";
import type { Plan } from "./plan.ts";
import { problemResponse, refusal } from "./responses.ts";

/** @internal */
type Received<R> = R extends
  { readonly input: infer S extends Schema<unknown, never> } ? Infer<S>
  : undefined;

/** @internal */
type Answer<R> =
  | Response
  | (R extends { readonly output: infer S extends Schema<unknown, never> }
    ? InputOf<S>
    : void);

/**
 * A `fetch` handler for a route. Bad input gets a problem response, and never
 * reaches `respond`, which returns the output or a Response of its own. If it
 * throws, or its value does not fit, the promise rejects for the framework to log.
 * Without `input`, it takes a GET only if the route has `method: "GET"`.
 *
 * @example
 * ```ts
 * import { handler } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 *
 * const greet = { input: s.record({ name: s.string }), output: s.string };
 * export default { fetch: handler(greet, ({ name }) => `Hello, ${name}`) };
 * ```
 */
function handler<
  R extends Route,
  Req extends Request = Request,
  Rest extends unknown[] = [],
  // Inferred as const, or a literal would be widened before the route is known.
  const A extends Answer<R> = Answer<R>,
>(
  route: R,
  respond: (
    input: Received<NoInfer<R>>,
    request: Req,
    ...rest: Rest
  ) => A | PromiseLike<A>,
  options?: HandlerOptions,
): (request: Req, ...rest: Rest) => Promise<Response> {
  const settings = settingsFor(route, options);
  if (typeof settings === "string") {
    return () =>
      Promise.resolve(
        problemResponse(refusal(500, {
          kind: "invalid-input",
          detail: `The handler's ${settings}`,
        })),
      );
  }
  const server = { errors: {}, settings, rejects: true };
  const plan: Plan<Exchange> = {
    name: "",
    route: { input: route.input, output: route.output, method: route.method },
    errors: {},
    settings,
    run: ({ request }, { input, rest }) =>
      respond(input as Received<R>, request as Req, ...rest as Rest),
    mayRespond: true,
  };
  return (request, ...rest) => answer(server, plan, request, rest);
}

/** Returns the settings, or what is wrong in words that a client may see. */
function settingsFor(
  route: Route,
  options: HandlerOptions | undefined,
): HandlerSettings | string {
  try {
    if ((route as { guard?: unknown }).guard) {
      return "route has a guard, which only serve can run";
    }
    return faultOfSchemas([route.input, route.output]) ??
      resolveHandlerOptions(options, route);
  } catch {
    return "route or options cannot be read";
  }
}

function faultOfSchemas(parts: unknown[]): string | undefined {
  try {
    if (parts.every((part) => part === undefined || isSchema(part))) return;
    return "route must hold schemas";
  } catch (thrown) {
    return `route must hold schemas; ${(thrown as Error).message}`;
  }
}

// Without an export list, a declaration file would export the private types too.
export { handler };
