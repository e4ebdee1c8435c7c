// Reads the routes and services of a description.

import { mustBe } from "../../core/errors.ts";
import type { Node } from "../../schema/node.ts";
import {
  type ErrorData,
  isErrorStatus,
  ROUTE_PARTS,
  type RouteData,
  SERVICE_VERSION,
  type ServiceData,
} from "../../schema/route.ts";
import type { SchemaBuilder } from "./schema_builder.ts";
import type { Part, Site } from "./site.ts";

export class RouteReader {
  readonly #site: Site;
  readonly #schemas: SchemaBuilder;

  constructor(site: Site, schemas: SchemaBuilder) {
    this.#site = site;
    this.#schemas = schemas;
  }

  routes(parent: Part): Map<string, RouteData> {
    return this.#each(parent, "routes", [
      "method",
      "doc",
      "errors",
      ...ROUTE_PARTS,
    ], (route) => {
      if (route.method !== undefined && route.method !== "GET") {
        this.#site.fail(mustBe("method", '"GET"', route.method));
      }
      const [input, output, stream] = ROUTE_PARTS.map((key) =>
        this.#schema(route, key)
      );
      return {
        method: route.method as "GET",
        doc: this.#doc(route),
        input,
        output,
        stream,
        errors: this.#errors(route),
      };
    });
  }

  services(parent: Part): Map<string, ServiceData> {
    return this.#each(parent, "services", ["errors", "routes"], (service) => ({
      "~service": SERVICE_VERSION,
      errors: this.#errors(service),
      routes: Object.fromEntries(this.routes(service)),
    }));
  }

  #errors(parent: Part): Record<string, ErrorData> {
    return Object.fromEntries(
      this.#each(parent, "errors", ["status", "doc", "data"], (error) => {
        if (!isErrorStatus(error.status)) {
          this.#site.fail(mustBe("status", "from 400 to 599", error.status));
        }
        return {
          status: error.status as number,
          doc: this.#doc(error),
          data: this.#schema(error, "data"),
        };
      }),
    );
  }

  #each<T>(
    parent: Part,
    key: string,
    properties: string[],
    read: (part: Part) => T,
  ): Map<string, T> {
    const site = this.#site;
    const members = parent[key] === undefined
      ? {}
      : site.at(site.below(key), () => site.object(parent[key], key));
    return new Map(
      Object.keys(members).map((name) =>
        site.at(site.below(key, name), () => {
          site.count(1);
          const part = site.object(members[name], "it");
          site.only(part, "it", properties);
          return [name, read(part)];
        })
      ),
    );
  }

  #schema(part: Part, key: string): Node | undefined {
    return part[key] === undefined
      ? undefined
      : this.#schemas.child(part[key], key) as never;
  }

  #doc({ doc }: Part): string | undefined {
    return doc === undefined || typeof doc === "string"
      ? doc
      : this.#site.fail(mustBe("doc", "a string", doc));
  }
}
