import { describe } from "../../core/errors.ts";
import { type Result, success } from "../../core/result.ts";
import { type Node, nodeOf } from "../../schema/node.ts";
import type { Schema } from "../../schema/types.ts";
import { routePartsOf, type Subjects, VERSIONS } from "./format.ts";
import { RouteReader } from "./route_reader.ts";
import { SchemaBuilder } from "./schema_builder.ts";
import { type DescriptionError, Site } from "./site.ts";

/** What a description holds. Its references are lazy schemas. */
export interface Rebuilt extends Subjects {
  version: number;
  shared: Map<string, Node>;
  /** The number of its schemas, fields and names. */
  parts: number;
}

/**
 * Rebuilds schemas from their description, which is not trusted. They have no
 * `transform` or `refine` hooks. The schemas in a route have names such as
 * `shop.placeOrder.input`.
 *
 * @example
 * ```ts
 * import { unwrap } from "@nir3x/variantvector";
 * import { fromDescription } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const { Flag } = unwrap(fromDescription({ version: 1, schemas: { Flag: "bool" } }));
 * assertEquals(s.fromVector(Flag!, [1]), { ok: true, value: true });
 * ```
 */
export function fromDescription(
  json: unknown,
): Result<Record<string, Schema<unknown>>, DescriptionError> {
  const rebuilt = rebuild(json);
  return rebuilt.ok
    ? success(
      Object.fromEntries([
        ...routePartsOf(rebuilt.value),
        ...rebuilt.value.schemas,
      ]),
    )
    : rebuilt;
}

export function rebuild(json: unknown): Result<Rebuilt, DescriptionError> {
  const site = new Site();
  try {
    const description = site.object(json, "a description");
    const { version, schemas, shared = {} } = description;
    if (!VERSIONS.includes(version)) {
      site.place = { step: "version" };
      site.fail(
        `this release reads the versions ${VERSIONS.join(", ")}, got ${
          describe(version)
        }`,
        version === undefined ? "invalid-description" : "unknown-version",
      );
    }
    const builder = new SchemaBuilder(site, version as number);
    const [named, unnamed] = [
      builder.declare("schemas", schemas),
      builder.declare("shared", shared),
    ]
      .map((names) =>
        new Map(names.map((name) => [name, nodeOf(builder.named(name), name)]))
      );
    const reader = new RouteReader(site, builder, version as number);
    // Version 1 let other members be, whatever they held.
    const api = version === 1 ? {} : description;
    const [routes, services] = [reader.routes(api), reader.services(api)];
    builder.finish();
    return success({
      version: version as number,
      schemas: named!,
      shared: unnamed!,
      routes,
      services,
      parts: site.parts,
    });
  } catch (thrown) {
    return site.failure(thrown);
  }
}
