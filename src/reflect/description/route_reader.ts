// Reads the routes and services of a description.

import { mustBe } from "../../core/errors.ts";
import { checkLimit } from "../../core/options.ts";
import type { Node } from "../../schema/node.ts";
import {
  type ErrorData,
  isErrorStatus,
  isIdentifier,
  ROUTE_LIMITS,
  ROUTE_PARTS,
  type RouteData,
  type ServiceData,
  type ServiceRoute,
} from "../../schema/route.ts";
import type { SchemaBuilder } from "./schema_builder.ts";
import type { Part, Site } from "./site.ts";

export class RouteReader {
  readonly #site: Site;
  readonly #schemas: SchemaBuilder;
  readonly #hasRules: boolean;

  constructor(site: Site, schemas: SchemaBuilder, version: number) {
    this.#hasRules = version >= 3;
    this.#site = site;
    this.#schemas = schemas;
  }

  routes(parent: Part): Map<string, RouteData> {
    return this.#each(parent, "routes", (route) => this.#route(route, []));
  }

  services(parent: Part): Map<string, ServiceData> {
    return this.#each(
      parent,
      "services",
      (service) => this.#service(service, false),
    );
  }

  #service(service: Part, isInner: boolean): ServiceData {
    this.#site.only(service, "it", ["errors", "routes"]);
    const members = this.#each(service, "routes", (member) => {
      if (!this.#hasRules) return this.#route(member, []);
      return "routes" in member && !isInner ? this.#service(member, true) : {
        ...this.#route(member, ["guard", ...ROUTE_LIMITS]),
        ...this.#rules(member),
      };
    });
    return {
      errors: this.#errors(service),
      routes: Object.fromEntries(members),
    };
  }

  #route(route: Part, further: string[]): RouteData {
    this.#site.only(route, "it", [
      "method",
      "doc",
      "errors",
      ...ROUTE_PARTS,
      ...further,
    ]);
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
  }

  #rules(route: Part): ServiceRoute {
    const { guard } = route;
    if (guard !== undefined && !isIdentifier(guard)) {
      this.#site.fail(mustBe("guard", "an ASCII identifier", guard));
    }
    const [maxBytes, maxElements] = ROUTE_LIMITS.map((name) => {
      const limit = route[name] === "Infinity" ? Infinity : route[name];
      const problem = limit !== undefined && checkLimit(name, limit);
      return problem ? this.#site.fail(problem) : limit as number;
    });
    return { guard: guard as string, maxBytes, maxElements };
  }

  #errors(parent: Part): Record<string, ErrorData> {
    return Object.fromEntries(
      this.#each(parent, "errors", (error) => {
        this.#site.only(error, "it", ["status", "doc", "data"]);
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
          return [name, read(site.object(members[name], "it"))];
        })
      ),
    );
  }

  #schema(part: Part, key: string): Node | undefined {
    return part[key] === undefined
      ? undefined
      : this.#schemas.child(part[key], key) as Node;
  }

  #doc({ doc }: Part): string | undefined {
    return doc === undefined || typeof doc === "string"
      ? doc
      : this.#site.fail(mustBe("doc", "a string", doc));
  }
}
