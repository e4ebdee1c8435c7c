// Routes and services as data, for the layers that only look at them.

import { isSchema, type Node } from "./node.ts";

/** The version of a service's shape, which it carries as "~service". */
export const SERVICE_VERSION = 1;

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

export interface ServiceData<Part = Node> {
  readonly routes: Readonly<Record<string, RouteData<Part>>>;
  /** Those that every route may give. */
  readonly errors: Errors<Part>;
}

export function isService(value: unknown): value is ServiceData {
  return (value as { "~service"?: unknown })?.["~service"] === SERVICE_VERSION;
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

export function mapService<From, To>(
  { routes, errors }: ServiceData<From>,
  convert: Convert<From, To>,
): ServiceData<To> {
  return {
    errors: mapErrors(errors, convert),
    routes: Object.fromEntries(
      sorted(routes).map((
        [name, route],
      ) => [
        name,
        mapRoute(route, (part, place) => convert(part, `${name}.${place}`)),
      ]),
    ),
  };
}

function mapErrors<From, To>(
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

export function isErrorStatus(status: unknown): boolean {
  return Number.isInteger(status) && status as number >= 400 &&
    status as number <= 599;
}

/** No order is on the wire, so none should show as a change. */
function sorted<T>(members: Readonly<Record<string, T>>): [string, T][] {
  return Object.keys(members).sort().map((name) => [name, members[name]!]);
}
