// All that `serve` works out once, and checks at start-up.

import type { Route } from "../../edge/route.ts";
import { Cors } from "../../edge/server/cors.ts";
import type { Exchange } from "../../edge/server/exchange.ts";
import {
  type HandlerSettings,
  resolveHandlerOptions,
} from "../../edge/server/handler_options.ts";
import type { Plan, Server } from "../../edge/server/plan.ts";
import { requireFunction } from "../../schema/define.ts";
import type { Keyed } from "../../schema/define_own.ts";
import {
  type Endpoint,
  endpointsOf,
  type ServiceData,
} from "../../schema/route.ts";
import type { ServeOptions } from "../types.ts";
import { type Admit, admit } from "./admit.ts";
import { routeCall } from "./call.ts";
import { queryOf } from "./routing.ts";
import { streamReply } from "./stream_reply.ts";

/** The plan of each route, by what follows the prefix in its path. */
export function plansOf(
  service: ServiceData,
  options: ServeOptions,
  functions: unknown,
): Map<string | undefined, Plan<Exchange>> {
  const { guards } = options;
  const context = options.context as Admit | undefined;

  function planOf({ names, route, errors }: Endpoint): Plan<Exchange> {
    const name = names.join(".");
    const settings = settingsOf(options, route);
    const guard = route.guard
      ? {
        name: route.guard,
        run: methodOf(guards, route.guard, `guard ${route.guard}`),
      }
      : undefined;
    const owner = names.slice(0, -1).reduce(memberOf, functions);
    const run = methodOf(owner, names.at(-1)!, `route ${name}`);
    const { stream } = route;
    return {
      name,
      route,
      errors,
      settings,
      queryOf: ({ url }) =>
        queryOf(url, settings.json, route.input !== undefined),
      admit: (context ?? guard) &&
        ((exchange, rest) => admit(exchange, context, guard, rest)),
      run: stream
        ? (exchange, call) => streamReply(exchange, stream, call, run)
        : (exchange, { input, context }) =>
          run(input, routeCall(exchange, context)),
      mayRespond: stream !== undefined,
    };
  }

  const endpoints = endpointsOf(service);
  checkGuardsAreNamed(guards, endpoints);
  return new Map(
    endpoints.map((endpoint) => [endpoint.names.join("/"), planOf(endpoint)]),
  );
}

export function serverOf(
  { errors }: ServiceData,
  options: ServeOptions,
): Server {
  const { context, cors, onCall, onError } = options;
  const settings = settingsOf(options);
  for (const [name, hook] of Object.entries({ context, onCall, onError })) {
    if (hook !== undefined) requireFunction(name, hook);
  }
  return {
    errors,
    settings,
    cors: cors === undefined ? cors : new Cors(cors),
    onCall,
    onError,
  };
}

/** A guard that the definition forgot to name would leave its routes open. */
function checkGuardsAreNamed(guards: unknown, endpoints: Endpoint[]): void {
  const named = new Set(endpoints.map(({ route }) => route.guard));
  // The methods of a class count too.
  for (
    let owner = guards;
    typeof owner === "object" && owner &&
    !Object.hasOwn(owner, "isPrototypeOf");
    owner = Object.getPrototypeOf(owner)
  ) {
    const unnamed = Object.getOwnPropertyNames(owner).find((name) =>
      !named.has(name) && typeof memberOf(guards, name) === "function"
    );
    if (unnamed !== undefined) {
      throw new TypeError(
        `No route names the guard ${unnamed}. Give its routes guard: "${unnamed}", or take it out of guards`,
      );
    }
  }
}

function settingsOf(options: ServeOptions, route?: Route): HandlerSettings {
  const { json = true } = options;
  const settings = resolveHandlerOptions({ ...options, json }, route);
  if (typeof settings === "string") throw new TypeError(`serve's ${settings}`);
  return settings;
}

/** A class's methods count, but not those that every object has, which would let any call in. */
function memberOf(owner: unknown, name: string): unknown {
  const member: unknown = (owner as Keyed | undefined)?.[name];
  const isInherited = name in Object.prototype &&
    !Object.hasOwn(Object(owner), name) &&
    (name === "constructor" || name === "__proto__" ||
      member === (Object.prototype as Keyed)[name]);
  return isInherited ? undefined : member;
}

/** It is looked up for each call, so that a test can replace it. */
function methodOf(
  owner: unknown,
  name: string,
  label: string,
): (...args: unknown[]) => unknown {
  requireFunction(label, memberOf(owner, name));
  return (...args) =>
    (owner as Record<string, (...args: unknown[]) => unknown>)[name]!(...args);
}
