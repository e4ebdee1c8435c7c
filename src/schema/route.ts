// Routes and services as data, for the layers that only look at them.

import { isOurs } from "../core/version.ts";
import { isSchema, type Node } from "./node.ts";

/** The limits that a route of a service may have. */
export const ROUTE_LIMITS = ["maxBytes", "maxElements"] as const;

/** The places in a route that hold a schema. */
export const ROUTE_PARTS = ["input", "output", "stream"] as const;

export interface ErrorData<Part = Node> {
  readonly status: number;
  readonly data?: Part | undefined;
  readonly doc?: string | undefined;
}

export type Errors<Part = Node> = Readonly<Record<string, ErrorData<Part>>>;

export interface RouteData<Part = Node> {
  readonly method?: "GET" | undefined;
  readonly doc?: string | undefined;
  readonly input?: Part | undefined;
  readonly output?: Part | undefined;
  readonly stream?: Part | undefined;
  readonly errors?: Errors<Part> | undefined;
}

/** A route of a service. */
export interface ServiceRoute<Part = Node> extends RouteData<Part> {
  /** Null if it has none, and takes none from a service around it. */
  readonly guard?: string | null | undefined;
  readonly maxBytes?: number | undefined;
  readonly maxElements?: number | undefined;
}

export interface ServiceData<Part = Node> {
  /** Its routes and its groups. */
  readonly routes: Readonly<
    Record<string, ServiceRoute<Part> | ServiceData<Part>>
  >;
  /** Those that every route may give. */
  readonly errors: Errors<Part>;
}

/** It throws for a service of another version. */
export function isService(value: unknown): value is ServiceData {
  return isOurs((value as { "~service"?: unknown })?.["~service"], "service");
}

export function isGroup<Part>(
  member: ServiceRoute<Part> | ServiceData<Part>,
): member is ServiceData<Part> {
  return "routes" in member;
}

/** A route as its service's callers see it. */
export interface Endpoint {
  /** The name of any group, and then its own. */
  readonly names: readonly string[];
  readonly route: ServiceRoute;
  /** All that it may give: its own, its group's and the service's. */
  readonly errors: Errors;
}

export function endpointsOf(service: ServiceData): Endpoint[] {
  return Object.entries(service.routes).flatMap(([name, member]) => {
    const inner = isGroup(member)
      ? endpointsOf(member)
      : [{ names: [], route: member, errors: member.errors }];
    return inner.map(({ names, route, errors }) => ({
      names: [name, ...names],
      route,
      errors: { ...service.errors, ...errors },
    }));
  });
}

/** Only what is declared counts, and not a name that every object inherits. */
export function errorNamed<Part>(
  errors: Errors<Part>,
  name: string,
): ErrorData<Part> | undefined {
  return Object.hasOwn(errors, name) ? errors[name] : undefined;
}

/** An object with a schema in one of a route's places, and in no other. */
export function isRoute(value: unknown): value is RouteData {
  if (typeof value !== "object" || !value || "~schema" in value) return false;
  const parts = ROUTE_PARTS.map((part) => (value as RouteData)[part]).filter((
    part,
  ) => part !== undefined);
  return parts.length > 0 && parts.every(isSchema) &&
    Object.values(Object.getOwnPropertyDescriptors(value)).filter((property) =>
        isSchema(property.value)
      ).length <= parts.length;
}

/** Makes of a schema what takes its place. `place` is such as "input" or "errors.notFound". */
export type Convert<From, To> = (part: From, place: string) => To;

/** The same route around other parts, with its members in a fixed order. Those of the user's own are left out. */
export function mapRoute<From, To>(
  route: RouteData<From>,
  convert: Convert<From, To>,
): RouteData<To> {
  const errors = mapErrors(route.errors, convert);
  return {
    ...route.method === "GET" && { method: route.method },
    ...typeof route.doc === "string" && { doc: route.doc },
    ...Object.fromEntries(
      ROUTE_PARTS.flatMap((place) =>
        route[place] === undefined
          ? []
          : [[place, convert(route[place], place)]]
      ),
    ),
    ...Object.keys(errors).length > 0 && { errors },
  };
}

/** A service as a description has it: around other parts, with its members in a fixed order. */
export function mapService<From, To>(
  { routes, errors }: ServiceData<From>,
  convert: Convert<From, To>,
): ServiceData<To> {
  return {
    errors: mapErrors(errors, convert),
    routes: Object.fromEntries(
      sorted(routes).map(([name, member]) => {
        const inside: Convert<From, To> = (part, place) =>
          convert(part, `${name}.${place}`);
        return [
          name,
          isGroup(member)
            ? mapService(member, inside)
            : { ...mapRoute(member, inside), ...rulesOf(member) },
        ];
      }),
    ),
  };
}

/** Who may call a route, and with how much. JSON has no infinity, so that is a string. */
function rulesOf({ guard, ...route }: ServiceRoute<unknown>): object {
  const limits = ROUTE_LIMITS.filter((name) => route[name] !== undefined)
    .map((name) => [name, route[name] === Infinity ? "Infinity" : route[name]]);
  return { ...guard && { guard }, ...Object.fromEntries(limits) };
}

/** True if a service has groups, guards or limits, which description format 3 added. */
export function hasGroupsOrRules({ routes }: ServiceData<unknown>): boolean {
  return Object.values(routes).some((member) =>
    isGroup(member) || member.guard ||
    ROUTE_LIMITS.some((name) => member[name] !== undefined)
  );
}

export function mapErrors<From, To>(
  errors: Errors<From> | undefined,
  convert: Convert<From, To>,
): Errors<To> {
  // A route of `./edge` may have anything under this name.
  const declared = sorted(errors ?? {}).filter(([, error]) =>
    isErrorStatus(error?.status)
  );
  return Object.fromEntries(
    declared.map(([name, { status, data, doc }]) => [name, {
      status,
      ...typeof doc === "string" && { doc },
      ...data !== undefined && { data: convert(data, `errors.${name}`) },
    }]),
  );
}

export function isIdentifier(name: unknown): name is string {
  return typeof name === "string" && /^[A-Za-z_$][\w$]*$/.test(name);
}

export function isErrorStatus(status: unknown): boolean {
  return Number.isInteger(status) && status as number >= 400 &&
    status as number <= 599;
}

/** No order is on the wire, so none should show as a change. */
function sorted<T>(members: Readonly<Record<string, T>>): [string, T][] {
  return Object.keys(members).sort().map((name) => [name, members[name]!]);
}
