import { describe, mustBe } from "../core/errors.ts";
import { isObject } from "../schema/kinds/record.ts";
import { liveNodeOf } from "../schema/node.ts";
import {
  type ErrorData,
  type Errors,
  isErrorStatus,
  isService,
  ROUTE_PARTS,
  type RouteData,
  SERVICE_VERSION,
  type ServiceData,
} from "../schema/route.ts";
import type { Service } from "./types.ts";

/**
 * Defines an API, for its server and its clients to share.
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
export function service<
  const Routes extends Service["routes"],
  // deno-lint-ignore ban-types
  const Errors extends Service["errors"] = {},
>(
  routes: Routes,
  options?: { errors?: Errors | undefined },
): NoInfer<Service<Routes, Errors>> {
  const errors = errorsOf(options?.errors, {});
  return Object.freeze({
    "~service": SERVICE_VERSION,
    errors,
    routes: membersOf<RouteData>(routes, "route", [
      "method",
      "errors",
      ...ROUTE_PARTS,
    ], (route, label) => {
      for (const part of ROUTE_PARTS) {
        if (route[part] !== undefined) {
          liveNodeOf(route[part], `${label}'s ${part}`);
        }
      }
      if (route.method !== undefined && route.method !== "GET") {
        throw new TypeError(mustBe(`${label}'s method`, '"GET"', route.method));
      }
      if (route.output && route.stream) {
        throw new TypeError(`${label} has both an output and a stream`);
      }
      return { ...route, errors: errorsOf(route.errors, errors) };
    }),
  }) as never;
}

function errorsOf(errors: unknown = {}, shared: Errors): Errors {
  return membersOf<ErrorData>(
    errors,
    "error",
    ["status", "data"],
    (error, label, name) => {
      if (!isErrorStatus(error.status)) {
        throw new TypeError(
          mustBe(`${label}'s status`, "from 400 to 599", error.status),
        );
      }
      if (Object.hasOwn(shared, name)) {
        throw new TypeError(
          `${label} is one of the service's already`,
        );
      }
      if (error.data !== undefined) liveNodeOf(error.data, `${label}'s data`);
      return { ...error };
    },
  );
}

/** Frozen copies of routes or errors. */
function membersOf<T extends { doc?: unknown }>(
  members: unknown,
  role: string,
  keys: string[],
  copy: (member: T, label: string, name: string) => T,
): Readonly<Record<string, T>> {
  if (!isObject(members)) {
    throw new TypeError(mustBe(`${role}s`, "an object", members));
  }
  return Object.freeze(
    Object.fromEntries(
      Object.entries(members).map(([name, member]) => {
        const label = `${role} ${describe(name)}`;
        // A client with `then` would pass for a promise, and the other two are the only built-in kinds without a hyphen.
        if (!/^(?!(then|truncated|overflow)$)[A-Za-z_$][\w$]*$/.test(name)) {
          throw new TypeError(
            `${label} must be an ASCII identifier, but not then, truncated or overflow`,
          );
        }
        if (!isObject(member)) {
          throw new TypeError(mustBe(label, "an object", member));
        }
        for (const [key, value] of Object.entries(member)) {
          const isSound = key === "doc"
            ? value === undefined || typeof value === "string"
            : keys.includes(key);
          if (!isSound) {
            throw new TypeError(`${label} cannot have this ${describe(key)}`);
          }
        }
        return [name, Object.freeze(copy(member as T, label, name))];
      }),
    ),
  );
}

export function dataOf(service: unknown): ServiceData {
  if (!isService(service)) {
    throw new TypeError(mustBe("service", "made by service()", service));
  }
  return service;
}

/** The error of this name that a route may give. Without a route, only the service's count. */
export function declaredError(
  service: ServiceData,
  route: RouteData | undefined,
  name: string,
): ErrorData | undefined {
  return [route?.errors ?? {}, service.errors].find((errors) =>
    Object.hasOwn(errors, name)
  )?.[name];
}
