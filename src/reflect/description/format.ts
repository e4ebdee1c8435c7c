// What writing and reading a description agree on.

import { isNarrowCast } from "../../schema/bounds.ts";
import type { Node, PlainKind } from "../../schema/node.ts";
import {
  hasGroupsOrRules,
  mapRoute,
  mapService,
  type RouteData,
  type ServiceData,
} from "../../schema/route.ts";
import { type Kind, traitsOf } from "../../schema/traits.ts";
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

/**
 * Version 2 adds bounds, docs, open unions, routes and services. Version 3 adds graphs, groups,
 * guards and limits, version 4 the kinds for foreign vectors, and version 5 open enums,
 * the fields of a `partial` that refuse null, `inline` and the narrow casts.
 */
export const VERSIONS: readonly unknown[] = [1, 2, 3, 4, 5];

/** The most schemas, fields and names in one description. */
export const MOST_PARTS = 2 ** 18;

/** The kinds that are written as their name alone. */
export type WordKind = PlainKind | "variant" | "byteString";

/** What each other kind has besides `kind`. */
export const PROPERTIES = {
  ref: ["name"],
  typedArray: ["type"],
  enum: ["names", "open", "unknown"],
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
  optional: ["schema", "fallback", "refusesNull"],
  nullable: ["schema"],
  retired: ["schema"],
  constrain: ["schema", "min", "max", "minLength", "maxLength"],
  doc: ["schema", "text"],
  storedAs: ["schema", "form"],
  codedEnum: ["names", "open", "unknown"],
  coded: ["tag", "cases", "unknown"],
  rest: ["schema", "flat"],
  counted: ["schema", "flat"],
  inline: ["schema"],
} satisfies Record<
  | Exclude<Node["kind"], WordKind | "lazy" | "transform" | "refine">
  | "ref"
  | "doc"
  | "codedEnum",
  string[]
>;

/** The first version that has such a part. */
export function versionOf(
  part: string | Readonly<Record<string, unknown>>,
): number {
  if (typeof part === "string") return traitsOf(part as Kind).format;
  const { kind, unknown } = part;
  const isNarrow = isNarrowCast(part.form);
  if ("open" in part || "refusesNull" in part || isNarrow) return 5;
  if (kind === "codedEnum") return 4;
  if (kind === "ref") return 1;
  const isOpenUnion = (kind === "union" || kind === "tagged") &&
    unknown !== undefined;
  return kind === "doc" || isOpenUnion ? 2 : traitsOf(kind as Kind).format;
}

/** The first version that has such routes and services. */
export function versionOfApi(
  { routes, services }: Omit<Subjects, "schemas">,
): number {
  if ([...services.values()].some(hasGroupsOrRules)) return 3;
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
