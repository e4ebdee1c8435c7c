import { answer } from "../../edge/server/answer.ts";
import { dataOf } from "../definition.ts";
import type {
  Failure,
  Implementation,
  ServeOptions,
  Service,
} from "../types.ts";
import { plansOf, serverOf } from "./plans.ts";
import { baseOf, routePathOf } from "./routing.ts";

/** @internal */
type GuardNames<Routes> = {
  [Name in keyof Routes]: Routes[Name] extends
    { readonly "~service": unknown; readonly routes: infer Inner }
    ? { [Name in keyof Inner]: GuardOf<Inner[Name]> }[keyof Inner]
    : GuardOf<Routes[Name]>;
}[keyof Routes];

/** @internal */
type GuardOf<Route> = Route extends
  { readonly guard: infer Guard extends string } ? Guard : never;

/**
 * What no service can be if a guard that it names is missing. As a lookup, it lets a
 * generic service pass, which a conditional type would not.
 * @internal
 */
type WithGuards<S extends Service, Given> = {
  all: unknown;
  some: { "missing from guards": Exclude<GuardNames<S["routes"]>, Given> };
}[
  S extends unknown ? [GuardNames<S["routes"]>] extends [Given] ? "all" : "some"
    : never
];

/**
 * A guard that is not checked yet gives `unknown`, which its routes would refuse.
 * @internal
 */
type OrPending<Guards> = {
  [Name in keyof Guards]: 0 extends 1 & Guards[Name] ? Guards[Name]
    : unknown extends Guards[Name] ? never
    : Guards[Name];
};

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
 * @throws {TypeError} If a route or a guard has no function, or an option is wrong.
 */
function serve<
  S extends Service,
  // The routes are first checked before `context` and the guards are, and any would take these defaults.
  Context = never,
  Req extends Request = Request,
  Rest extends unknown[] = [],
  Given extends keyof ServeOptions = never,
  // deno-lint-ignore no-explicit-any
  Guards = any,
>(
  service:
    & S
    & NoInfer<WithGuards<S, "guards" extends Given ? keyof Guards : never>>,
  options:
    & ServeOptions<NoInfer<S>, Context, Req, Rest, Guards>
    & { [Name in Given]?: unknown },
  routes: NoInfer<
    Implementation<
      S,
      "context" extends Given ? Exclude<Awaited<Context>, Failure> : undefined,
      Req,
      // deno-lint-ignore ban-types
      "guards" extends Given ? OrPending<Guards> : {}
    >
  >,
): (request: Req, ...rest: Rest) => Promise<Response> {
  const data = dataOf(service);
  const server = serverOf(data, options as never);
  const plans = plansOf(data, options as never, routes);
  const base = baseOf(options.prefix === undefined ? "/" : options.prefix);
  return (request, ...rest) =>
    answer(server, plans.get(routePathOf(request.url, base)), request, rest);
}

// Without an export list, a declaration file would export the private types too.
export { serve };
