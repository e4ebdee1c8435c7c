import { describe, mustBe } from "../core/errors.ts";
import { checkLimit } from "../core/options.ts";
import { VERSION } from "../core/version.ts";
import { isObject } from "../schema/kinds/record.ts";
import { liveNodeOf } from "../schema/node.ts";
import {
  type ErrorData,
  errorNamed,
  type Errors,
  isErrorStatus,
  isGroup,
  isIdentifier,
  isService,
  ROUTE_LIMITS,
  ROUTE_PARTS,
  type ServiceData,
  type ServiceRoute,
} from "../schema/route.ts";
import type { Service } from "./types.ts";

/** @internal */
type RouteKey = keyof Service["routes"][string];

/** @internal */
type ErrorKey = keyof Service["errors"][string];

/** @internal */
type StrayInErrors<Errors> = {
  [Name in keyof Errors]: Exclude<keyof Errors[Name], ErrorKey>;
}[keyof Errors];

/** @internal */
type StrayInRoutes<Routes> = {
  [Name in keyof Routes]: Routes[Name] extends { readonly "~service": unknown }
    ? never
    :
      | Exclude<keyof Routes[Name], RouteKey>
      | (Routes[Name] extends { readonly errors: infer Errors }
        ? StrayInErrors<Errors>
        : never);
}[keyof Routes];

/**
 * What no routes can be if one has an unknown key. As a lookup, it lets generic
 * routes pass, which a conditional type would not.
 * @internal
 */
type WithoutStrayRouteKeys<Routes> = Demands<StrayInRoutes<Routes>>[
  Routes extends unknown ? Verdict<StrayInRoutes<Routes>> : never
];

/** @internal */
type WithoutStrayErrorKeys<Errors> = Demands<StrayInErrors<Errors>>[
  Errors extends unknown ? Verdict<StrayInErrors<Errors>> : never
];

/** @internal */
type Verdict<Stray> = [Stray] extends [never] ? "sound" : "stray";

/** @internal */
type Demands<Stray> = { sound: unknown; stray: { "unknown option": Stray } };

/**
 * Routes and groups, with this guard on each route that has none of its own.
 * @internal
 */
type Guarded<Routes, Guard> = {
  readonly [Name in keyof Routes]: Routes[Name] extends {
    readonly "~service": unknown;
    readonly routes: infer Inner;
    readonly errors: infer Errors;
  } ? Service<Guarded<Inner, Guard>, Errors>
    : Routes[Name] extends { readonly guard: string | null } ? Routes[Name]
    : Omit<Routes[Name], "guard"> & { readonly guard: Guard };
};

/**
 * Defines an API, for its server and its clients to share. A member that is
 * itself a service is a group of routes.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { service } from "@nir3x/variantvector/service";
 *
 * export const notes = service({
 *   get: { method: "GET", input: s.uint, output: s.string, errors: { notFound: { status: 404 } } },
 *   watch: { stream: s.string },
 * }, { errors: { unauthorized: { status: 401 } } });
 * ```
 *
 * @throws {TypeError} If the definition is malformed.
 */
function service<
  const Routes extends Service["routes"],
  // deno-lint-ignore ban-types
  const Errors extends Service["errors"] = {},
  const Guard extends string | undefined = undefined,
>(
  routes: Routes & NoInfer<WithoutStrayRouteKeys<Routes>>,
  options?: {
    /** The errors that every route may give. */
    errors?: (Errors & NoInfer<WithoutStrayErrorKeys<Errors>>) | undefined;
    /** The guard of each route that names none itself. */
    guard?: Guard | undefined;
  },
): NoInfer<
  Service<[Guard] extends [string] ? Guarded<Routes, Guard> : Routes, Errors>
> {
  const { errors: declared, guard } = checked(
    options ?? {},
    "service's options",
    ["errors", "guard"],
  ) as NonNullable<typeof options>;
  checkGuard(guard, "the service");
  const errors = errorsOf(declared);
  return serviceOf(
    errors,
    membersOf(
      routes,
      "route",
      (member, label) =>
        isService(member)
          ? groupOf(member, label, errors, guard)
          : withGuard(routeOf(member, label, errors), guard),
    ),
  ) as never;
}

export function dataOf(service: unknown): ServiceData {
  if (!isService(service)) {
    throw new TypeError(mustBe("service", "made by service()", service));
  }
  return service;
}

function serviceOf(errors: Errors, routes: ServiceData["routes"]): ServiceData {
  return Object.freeze({ "~service": VERSION, errors, routes });
}

function groupOf(
  group: ServiceData,
  label: string,
  outer: Errors,
  guard: string | undefined,
): ServiceData {
  checkRepeats(group.errors, outer);
  return serviceOf(
    group.errors,
    membersOf(group.routes, "route", (member) => {
      const route = member as ServiceRoute;
      if (isGroup(route)) {
        throw new TypeError(`${label} is a group, and cannot hold another`);
      }
      checkRepeats(route.errors ?? {}, outer);
      return withGuard(route, guard);
    }),
  );
}

/** A group may declare an outer error again, so that it can be served alone too. */
function checkRepeats(errors: Errors, outer: Errors): void {
  const plainOf = ({ data }: ErrorData): unknown => data?.plain ?? data;
  for (const [name, error] of Object.entries(errors)) {
    const first = errorNamed(outer, name) ?? error;
    if (first.status !== error.status || plainOf(first) !== plainOf(error)) {
      throw new TypeError(
        `error ${
          describe(name)
        } has another status or data in the outer service`,
      );
    }
  }
}

function routeOf(member: unknown, label: string, shared: Errors): ServiceRoute {
  const route: ServiceRoute = checked(member, label, [
    "method",
    "doc",
    "errors",
    "guard",
    ...ROUTE_PARTS,
    ...ROUTE_LIMITS,
  ]);
  for (const part of ROUTE_PARTS) {
    if (route[part] !== undefined) {
      liveNodeOf(route[part], `${label}'s ${part}`);
    }
  }
  for (const limit of ROUTE_LIMITS) {
    const problem = route[limit] !== undefined &&
      checkLimit(`${label}'s ${limit}`, route[limit]);
    if (problem) throw new TypeError(problem);
  }
  checkGuard(route.guard ?? undefined, label);
  if (route.method !== undefined && route.method !== "GET") {
    throw new TypeError(mustBe(`${label}'s method`, '"GET"', route.method));
  }
  if (route.output && route.stream) {
    throw new TypeError(`${label} has both an output and a stream`);
  }
  return { ...route, errors: errorsOf(route.errors, shared) };
}

/** The guard is written onto each route, so that none is lost when routes are spread elsewhere. */
function withGuard(
  route: ServiceRoute,
  inherited: string | undefined,
): ServiceRoute {
  const { guard = inherited } = route;
  return guard ? { ...route, guard } : route;
}

function checkGuard(guard: unknown, owner: string): void {
  if (guard !== undefined && !isIdentifier(guard)) {
    throw new TypeError(
      mustBe(`${owner}'s guard`, "an ASCII identifier", guard),
    );
  }
}

function errorsOf(errors: unknown = {}, shared: Errors = {}): Errors {
  return membersOf(errors, "error", (member, label, name) => {
    const error = checked(member, label, [
      "status",
      "data",
      "doc",
    ]) as ErrorData;
    if (!isErrorStatus(error.status)) {
      throw new TypeError(
        mustBe(`${label}'s status`, "from 400 to 599", error.status),
      );
    }
    if (errorNamed(shared, name)) {
      throw new TypeError(`${label} is one of the service's already`);
    }
    if (error.data !== undefined) liveNodeOf(error.data, `${label}'s data`);
    return error;
  });
}

/** A client with `then` would pass for a promise, and the other two are the only built-in kinds without a hyphen. */
const RESERVED_ERRORS = ["then", "truncated", "overflow"];

/** Printing a client would call the last three. */
const RESERVED_ROUTES = [...RESERVED_ERRORS, "toJSON", "toString", "valueOf"];

/** Frozen copies of routes or errors. */
function membersOf<T>(
  members: unknown,
  role: string,
  copy: (member: unknown, label: string, name: string) => T,
): Readonly<Record<string, T>> {
  if (!isObject(members)) {
    throw new TypeError(mustBe(`${role}s`, "an object", members));
  }
  return Object.freeze(
    Object.fromEntries(
      Object.entries(members).map(([name, member]) => {
        const label = `${role} ${describe(name)}`;
        const reserved = role === "route" ? RESERVED_ROUTES : RESERVED_ERRORS;
        if (!isIdentifier(name) || reserved.includes(name)) {
          throw new TypeError(
            `${label} must be an ASCII identifier, but not ${
              reserved.join(", ")
            }`,
          );
        }
        return [name, Object.freeze(copy(member, label, name))];
      }),
    ),
  );
}

/** A copy of an object that has only these keys. */
function checked(given: unknown, label: string, keys: string[]): object {
  if (!isObject(given)) throw new TypeError(mustBe(label, "an object", given));
  for (const [key, value] of Object.entries(given)) {
    if (
      !keys.includes(key) ||
      key === "doc" && value !== undefined && typeof value !== "string"
    ) {
      throw new TypeError(`${label} cannot have this ${describe(key)}`);
    }
  }
  return { ...given };
}

// Without an export list, a declaration file would export the private types too.
export { service };
