import { classOf, mustBe } from "../core/errors.ts";
import { unwrap } from "../core/result.ts";
import { toJson } from "../reflect/to_json.ts";
import { encode } from "../schema/encode.ts";
import { isSchema, nodeOf } from "../schema/node.ts";
import { DEFAULT_MAX_DEPTH } from "../schema/stack.ts";
import type { Infer, InputOf, Schema } from "../schema/types.ts";
import { type BodySink, readBody } from "../stream/read_body.ts";
import { messageSink } from "./decode_body.ts";
import { jsonValueSink } from "./json_body.ts";
import {
  BINARY_TYPES,
  JSON_TYPE,
  MEDIA_TYPE,
  mediaTypeOf,
  prefersJson,
} from "./media_types.ts";
import {
  type EdgeOptions,
  type EdgeSettings,
  resolveEdgeOptions,
} from "./options.ts";
import { errorResponse, problemResponse, unsupported } from "./responses.ts";
import type { Route } from "./route.ts";

/** How a handler reads and answers. */
export interface HandlerOptions extends EdgeOptions {
  /** The milliseconds that a body may take to arrive, or `Infinity`. Default: 30,000. */
  timeout?: number | undefined;
  /** Also read JSON, and answer in it when asked. Default: `false`. */
  json?: boolean | undefined;
}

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

interface HandlerSettings extends EdgeSettings {
  timeout: number;
  json: boolean;
}

/**
 * A `fetch` handler for a route. Bad input gets a problem response, and never
 * reaches `respond`, which returns the output or a Response of its own. If it
 * throws, or its value does not fit, the promise rejects for the framework to log.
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
export function handler<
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
  const settings = resolveHandlerOptions(route, options);
  return async (request, ...rest) => {
    if (typeof settings === "string") {
      return problemResponse(500, {
        kind: "invalid-input",
        detail: `The handler's ${settings}`,
      });
    }
    const { input, output } = route;
    const type = input || settings.json ? mediaTypeOf(request) : "";
    let value: unknown;
    if (input) {
      const sink = sinkFor(input, type, settings);
      if (!sink) return unsupportedType(settings.json);
      const body = await readBody(request, settings, sink, settings.timeout);
      if (!body.ok) return errorResponse(body.error);
      value = body.value;
    }
    const answer: unknown = await respond(
      value as Received<R>,
      request,
      ...rest,
    );
    // A framework may bring a Response class of its own.
    if (answer instanceof Response || classOf(answer) === "Response") {
      return answer as Response;
    }
    if (!output) return new Response(null, { status: 204 });
    if (!settings.json) return reply(output, answer, false, settings);
    const wish = prefersJson(request.headers.get("accept"));
    return reply(
      output,
      answer,
      wish ?? type === JSON_TYPE,
      settings,
      wish === undefined ? "Accept, Content-Type" : "Accept",
    );
  };
}

function sinkFor(
  schema: Schema<unknown, never>,
  type: string,
  settings: HandlerSettings,
): BodySink<unknown, Parameters<typeof errorResponse>[0]> | undefined {
  if (BINARY_TYPES.includes(type)) return messageSink(schema, settings);
  if (settings.json && type === JSON_TYPE) {
    return jsonValueSink(nodeOf(schema, "input"), settings);
  }
}

function unsupportedType(takesJson: boolean): Response {
  const accepted = (takesJson ? [...BINARY_TYPES, JSON_TYPE] : BINARY_TYPES)
    .join(", ");
  return unsupported(
    `The Content-Type must be one of ${accepted}`,
    "accept",
    accepted,
  );
}

function reply(
  schema: Schema<unknown, never>,
  value: unknown,
  inJson: boolean,
  { maxDepth }: HandlerSettings,
  vary?: string,
): Response {
  // A low limit is meant for senders, not for the server's own values.
  const options = { maxDepth: Math.max(maxDepth, DEFAULT_MAX_DEPTH) };
  const body = inJson
    ? JSON.stringify(unwrap(toJson(schema, value as never, options)))
    : unwrap(encode(schema, value as never, options));
  const headers: Record<string, string> = {
    "content-type": inJson ? JSON_TYPE : MEDIA_TYPE,
  };
  if (vary) headers.vary = vary;
  return new Response(body, { headers });
}

/** Returns the settings, or what is wrong in words that a client may see. */
function resolveHandlerOptions(
  route: Route,
  options: HandlerOptions = {},
): HandlerSettings | string {
  try {
    if (
      ![route.input, route.output].every((schema) =>
        schema === undefined || isSchema(schema)
      )
    ) {
      return "route must hold schemas";
    }
    const { timeout = 30_000, json = false, ...others } = options;
    if (typeof timeout !== "number" || !(timeout >= 0)) {
      return mustBe("timeout", "a number >= 0", timeout);
    }
    if (typeof json !== "boolean") return mustBe("json", "a boolean", json);
    const settings = resolveEdgeOptions(others);
    return typeof settings === "string"
      ? settings
      : { ...settings, timeout, json };
  } catch {
    return "route or options cannot be read";
  }
}
