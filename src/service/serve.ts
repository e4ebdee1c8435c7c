import { mustBe } from "../core/errors.ts";
import { resolveHandlerOptions } from "../edge/handler_options.ts";
import { JSON_TYPE, mediaTypeOf } from "../edge/media_types.ts";
import { negotiate, reply, type ReplyForm } from "../edge/reply.ts";
import { decodeInput, readInput, refuseType } from "../edge/request_body.ts";
import { errorResponse } from "../edge/responses.ts";
import { requireFunction } from "../schema/define.ts";
import type { RouteData } from "../schema/route.ts";
import { Call } from "./call.ts";
import { Cors } from "./cors.ts";
import { dataOf } from "./definition.ts";
import { Exchange, refusalOf, type Server } from "./exchange.ts";
import { JSON_STREAM_TYPE, STREAM_TYPE } from "./protocol.ts";
import { type Query, readQuery } from "./query.ts";
import { streamReply } from "./stream_reply.ts";
import type {
  Failure,
  Implementation,
  ServeOptions,
  Service,
} from "./types.ts";

type Run = (input: unknown, call: object) => unknown;

/**
 * A `fetch` handler for a service. Bad input gets a problem response, and
 * reaches no route. The handler never rejects.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { serve, service } from "@nir3x/variantvector/service";
 *
 * const notes = service({ get: { input: s.uint, output: s.string, errors: { notFound: { status: 404 } } } });
 * export default {
 *   fetch: serve(notes, { prefix: "/api/" }, { get: (id, { fail }) => ["first"][id] ?? fail("notFound") }),
 * };
 * ```
 *
 * @throws {TypeError} If a route has no function, or an option is wrong.
 */
export function serve<
  S extends Service,
  // The routes are first checked before `context` is, and any would take `never`.
  Context = never,
  Req extends Request = Request,
  Rest extends unknown[] = [],
  Given extends keyof ServeOptions = never,
>(
  service: S,
  options:
    & ServeOptions<NoInfer<S>, Context, Req, Rest>
    & { [Name in Given]?: unknown },
  routes: NoInfer<
    Implementation<
      S,
      "context" extends Given ? Exclude<Awaited<Context>, Failure> : undefined,
      Req
    >
  >,
): (request: Req, ...rest: Rest) => Promise<Response> {
  const {
    context,
    prefix = "/",
    cors,
    onError = (error: unknown) => console.error(error),
    json = true,
    trustLength = true,
  } = options;
  const settings = resolveHandlerOptions({ ...options, json, trustLength });
  if (typeof settings === "string") throw new TypeError(`serve's ${settings}`);
  if (context !== undefined) requireFunction("context", context);
  requireFunction("onError", onError);
  const server: Server = {
    service: dataOf(service),
    settings,
    cors: cors === undefined ? undefined : new Cors(cors),
    onError,
  };
  const runs = routes as unknown as Record<string, Run>;
  for (const name in server.service.routes) {
    requireFunction(
      `route ${name}`,
      runs?.[name] === Object.prototype[name as never] ? undefined : runs[name],
    );
  }
  const base = baseOf(prefix);

  async function answer(exchange: Exchange, rest: Rest): Promise<Response> {
    const { request } = exchange;
    const preflight = server.cors?.preflight(request);
    if (preflight) {
      return new Response(null, {
        status: 204,
        headers: exchange.complete(preflight),
      });
    }
    const [name, search] = locate(request.url, base);
    if (!Object.hasOwn(server.service.routes, name)) {
      return exchange.refuse(
        refusalOf(404, {
          kind: "unknown-route",
          detail: "No route has this path",
        }),
      );
    }
    const route = server.service.routes[name]!;
    const source = sourceOf(exchange, route, search);
    if (source instanceof Response) return source;

    const given = context &&
      exchange.checked(
        await context(
          { request: request as Req, fail: exchange.fail as never },
          ...rest,
        ),
      );
    if (exchange.refusal) return exchange.refuse(exchange.refusal);
    let input: unknown;
    if (route.input) {
      const read = source.bytes
        ? decodeInput(
          source.bytes,
          route.input as never,
          source.isJson,
          server.settings,
        )
        : await readInput(
          request,
          route.input as never,
          source.isJson,
          server.settings,
        );
      if (!read.ok && read.error.kind === "invalid-input") {
        exchange.report(read.error);
      }
      if (!read.ok) return marked(exchange, errorResponse(read.error));
      input = read.value;
    }
    exchange.route = route;
    return await respond(
      exchange,
      formOf(exchange, route, source),
      given,
      (call) => runs[name]!(input, call),
    );
  }

  return async (request, ...rest) => {
    const exchange = new Exchange(server, request);
    let response: Response;
    try {
      response = await answer(exchange, rest);
    } catch (thrown) {
      response = exchange.refuse(exchange.crash(thrown));
    }
    // Not every server drops the body itself.
    return request.method === "HEAD"
      ? new Response(null, {
        status: response.status,
        headers: response.headers,
      })
      : response;
  };
}

/** A prefix as a path has it: encoded, and between slashes. */
function baseOf(prefix: unknown): string {
  if (typeof prefix !== "string" || /[?#]|:\/\//.test(prefix)) {
    throw new TypeError(mustBe("prefix", "a path", prefix));
  }
  return new URL(`http://localhost/${prefix.replace(/^\//, "")}`).pathname
    .replace(/\/?$/, "/");
}

/** The name that follows the base in a URL, and the query. Parsing the whole URL would cost a microsecond or two. */
function locate(url: string, base: string): [name: string, search: string] {
  const start = url.indexOf("/", url.indexOf("//") + 2);
  if (!url.startsWith(base, start)) return ["", ""];
  const rest = url.slice(start + base.length);
  if (!/[?#%]/.test(rest)) return [rest, ""];
  const [, name, search = ""] = /^([^?#]*)(?:\?([^#]*))?/.exec(rest)!;
  return [name!.replaceAll("%24", "$"), search];
}

/** Where a request's input is: in its query, or if that has no bytes, in its body. */
type Source = Query | { isJson: boolean; bytes?: undefined };

/** Gives a refusal if nothing may run for this request. */
function sourceOf(
  exchange: Exchange,
  route: RouteData,
  search: string,
): Source | Response {
  const { request, server: { settings } } = exchange;
  const { method } = request;
  if (method === "POST") {
    const type = mediaTypeOf(request);
    const refusal = refuseType(type, settings);
    return refusal ? marked(exchange, refusal) : { isJson: type === JSON_TYPE };
  }
  if (!route.method || method !== "GET" && method !== "HEAD") {
    const allow = route.method ? "GET, HEAD, POST" : "POST";
    return exchange.refuse(
      refusalOf(405, {
        kind: "method-not-allowed",
        detail: `This route takes ${allow}`,
      }),
      { allow },
    );
  }
  const query = readQuery(search, settings.json);
  return typeof query === "string"
    ? exchange.refuse(refusalOf(400, { kind: "invalid-query", detail: query }))
    : query;
}

/** A GET is answered in the form of its query, so that its URL alone finds it in a cache. */
function formOf(
  { request, server }: Exchange,
  route: RouteData,
  { isJson, bytes }: Source,
): ReplyForm {
  if (bytes) return { isJson };
  return route.stream
    ? negotiate(request, isJson, server.settings, JSON_STREAM_TYPE, STREAM_TYPE)
    : negotiate(request, isJson, server.settings);
}

async function respond(
  exchange: Exchange,
  form: ReplyForm,
  context: unknown,
  run: (call: object) => unknown,
): Promise<Response> {
  const { request, fail, route, server } = exchange;
  if (route!.stream) {
    return streamReply(
      exchange,
      form,
      (signal) => run({ request, context, fail, signal }),
    );
  }
  const value = exchange.checked(await run(new Call(exchange, context)));
  if (exchange.refusal) return exchange.refuse(exchange.refusal);
  if (!route!.output) {
    return new Response(null, { status: 204, headers: exchange.complete({}) });
  }
  return reply(
    request,
    route!.output as never,
    value,
    form,
    server.settings,
    (fields) => exchange.complete(fields),
  );
}

/** A response of `./edge`, with what every reply of the service has. */
function marked(exchange: Exchange, response: Response): Response {
  for (const [name, value] of new Headers(exchange.complete({}))) {
    response.headers.set(name, value);
  }
  return response;
}
