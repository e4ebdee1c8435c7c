// All that `serve` works out once, and checks at start-up.

import { mustBe } from "../../core/errors.ts";
import {
  type HandlerSettings,
  resolveHandlerOptions,
} from "../../edge/handler_options.ts";
import type { Route } from "../../edge/route.ts";
import { requireFunction } from "../../schema/define.ts";
import type { Keyed } from "../../schema/define_own.ts";
import { type Endpoint, endpointsOf, type Errors } from "../../schema/route.ts";
import { dataOf } from "../definition.ts";
import type { ServeOptions } from "../types.ts";
import { Cors } from "./cors.ts";

type Admit = (call: object, ...rest: unknown[]) => unknown;

export interface Server {
  /** The prefix as a path has it: encoded, and between slashes. */
  base: string;
  /** By what follows the base. */
  plans: Map<string, ServedRoute>;
  /** Those that `context` and guards may give. */
  errors: Errors;
  settings: HandlerSettings;
  cors: Cors | undefined;
  context: Admit | undefined;
  onCall: ServeOptions["onCall"];
  onError: ServeOptions["onError"];
}

/** How one route is served. */
export interface ServedRoute extends Endpoint {
  /** Such as `issues.list`. */
  name: string;
  /** The server's, with the route's own limits. */
  settings: HandlerSettings;
  guard: Admit | undefined;
  run(input: unknown, call: object): unknown;
}

export function serverOf(
  definition: unknown,
  options: ServeOptions,
  functions: unknown,
): Server {
  const { context, guards, prefix = "/", cors, onCall, onError } = options;
  const settings = settingsOf(options);
  for (const [name, hook] of Object.entries({ context, onCall, onError })) {
    if (hook !== undefined) requireFunction(name, hook);
  }
  const service = dataOf(definition);

  function planOf(endpoint: Endpoint): ServedRoute {
    const { names, route } = endpoint;
    const { guard } = route;
    const name = names.join(".");
    const owner = names.slice(0, -1).reduce(memberOf, functions);
    return {
      ...endpoint,
      name,
      settings: settingsOf(options, route),
      guard: guard ? methodOf(guards, guard, `guard ${guard}`) : undefined,
      run: methodOf(owner, names.at(-1)!, `route ${name}`),
    };
  }

  const endpoints = endpointsOf(service);
  checkGuardsAreNamed(guards, endpoints);
  return {
    base: baseOf(prefix),
    plans: new Map(endpoints.map((
      endpoint,
    ) => [endpoint.names.join("/"), planOf(endpoint)])),
    errors: service.errors,
    settings,
    cors: cors === undefined ? undefined : new Cors(cors),
    context: context as Admit | undefined,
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

function baseOf(prefix: unknown): string {
  if (typeof prefix !== "string" || /[?#]|:\/\//.test(prefix)) {
    throw new TypeError(mustBe("prefix", "a path", prefix));
  }
  return new URL(`http://localhost/${prefix.replace(/^\//, "")}`).pathname
    .replace(/\/?$/, "/");
}
