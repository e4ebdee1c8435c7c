import { isSchema, type Node } from "../schema/node.ts";
import type { Infer, InputOf, Schema } from "../schema/types.ts";
import {
  type HandlerOptions,
  type HandlerSettings,
  resolveHandlerOptions,
} from "./handler_options.ts";
import { JSON_TYPE, mediaTypeOf } from "./media_types.ts";
import { negotiate, reply } from "./reply.ts";
import { readInput, refuseType } from "./request_body.ts";
import {
  errorResponse,
  NO_STORE,
  problemResponse,
  type Refusal,
  refusal,
} from "./responses.ts";
import { droppedRefusalIn, isResponse } from "./returned.ts";
import type { Route } from "./route.ts";
import { dropBody } from "./unwanted_body.ts";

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
  const { input, output } = route;
  return async (request, ...rest) => {
    const type = mediaTypeOf(request);
    const unwanted = input
      ? refuseType(type, settings)
      : refuseWithoutInput(route, request.method, type, settings);
    if (unwanted) {
      await dropBody(request, settings.timeout);
      return problemResponse(unwanted);
    }
    let value: unknown;
    if (input) {
      const body = await readInput(
        request,
        input,
        type === JSON_TYPE,
        settings,
      );
      if (!body.ok) return errorResponse(body.error);
      value = body.value;
    }
    const answer: unknown = await respond(
      value as Received<R>,
      request,
      ...rest,
    );
    if (isResponse(answer)) return answer;
    if (!input) await dropBody(request, settings.timeout);
    const dropped = droppedRefusalIn(answer, output as Node | undefined);
    if (dropped) {
      throw new TypeError(
        `The handler returned ${dropped}; throw, or return a Response`,
        { cause: answer },
      );
    }
    if (!output) {
      return new Response(null, { status: 204, headers: { ...NO_STORE } });
    }
    return reply(
      request,
      output,
      answer,
      negotiate(request, type === JSON_TYPE, settings),
      settings,
    );
  };
}

/** A link, a form or a preflight from another site needs no input, and must not run the route. */
function refuseWithoutInput(
  route: Route,
  method: string,
  type: string,
  settings: HandlerSettings,
): Refusal | undefined {
  const isGet = method === "GET" || method === "HEAD";
  if (!isGet && method !== "OPTIONS") return refuseType(type, settings);
  const takesGet = route.method === "GET";
  if (isGet && takesGet) return;
  const allow = takesGet ? "GET, HEAD, POST" : "POST";
  const advice = isGet
    ? '. Give it method: "GET" only if it changes nothing'
    : "";
  return refusal(405, {
    kind: "method-not-allowed",
    detail: `This route takes ${allow}${advice}`,
  }, { allow });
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
