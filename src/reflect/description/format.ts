// What writing and reading a description agree on.

import type { Node, PlainKind } from "../../schema/node.ts";
import {
  isPoliced,
  mapRoute,
  mapService,
  type RouteData,
  type ServiceData,
} from "../../schema/route.ts";
import type { Json } from "../../schema/types.ts";

/** Schemas as plain JSON, to commit and to review. */
export type Description = {
  /** The version of this format. */
  version: number;
  /** Each schema, by its name. */
  schemas: { [name: string]: Json };
  /** Each route that is in no service, by its name. */
  routes?: { [name: string]: Json };
  /** Each service, by its name. */
  services?: { [name: string]: Json };
  /** Parts with no name of their own that are used in several places. */
  shared?: { [name: string]: Json };
};

/** Version 2 adds bounds, docs, open unions, routes and services, and version 3 graphs, groups, guards and limits. */
export const VERSIONS: readonly unknown[] = [1, 2, 3];

/** The most schemas, fields and names in one description. */
export const MOST_PARTS = 2 ** 18;

/** What each kind that is no plain one has besides `kind`. */
export const PROPERTIES = {
  ref: ["name"],
  typedArray: ["type"],
  enum: ["names", "unknown"],
  record: ["fields"],
  tuple: ["items"],
  array: ["item"],
  set: ["item"],
  graph: ["item"],
  graphRef: [],
  map: ["key", "value"],
  dict: ["value"],
  union: ["cases", "unknown"],
  tagged: ["tag", "cases", "unknown"],
  optional: ["schema", "fallback"],
  nullable: ["schema"],
  retired: ["schema"],
  constrain: ["schema", "min", "max", "minLength", "maxLength"],
  doc: ["schema", "text"],
} satisfies Record<
  | Exclude<Node["kind"], PlainKind | "lazy" | "transform" | "refine">
  | "ref"
  | "doc",
  string[]
>;

/** The first version that has such a part. */
export function versionOf(
  { kind, unknown }: { kind?: unknown; unknown?: unknown },
): number {
  if (kind === "graph" || kind === "graphRef") return 3;
  return kind === "constrain" || kind === "doc" ||
      kind !== "enum" && unknown !== undefined
    ? 2
    : 1;
}

/** The first version that has such routes and services. */
export function versionOfApi(
  { routes, services }: Omit<Subjects, "schemas">,
): number {
  if ([...services.values()].some(isPoliced)) return 3;
  return routes.size + services.size > 0 ? 2 : 1;
}

/** All that a description has names for. */
export interface Subjects {
  schemas: Map<string, Node>;
  routes: Map<string, RouteData>;
  services: Map<string, ServiceData>;
}

/** The schemas in routes, under names such as `shop.placeOrder.input`. */
export function routePartsOf(
  { routes, services }: Subjects,
): Map<string, Node> {
  const parts = new Map<string, Node>();
  for (const [name, route] of routes) {
    mapRoute(route, (node, place) => parts.set(`${name}.${place}`, node));
  }
  for (const [name, service] of services) {
    mapService(service, (node, place) => parts.set(`${name}.${place}`, node));
  }
  return parts;
}
