import { mustBe } from "../../core/errors.ts";
import {
  childrenOf,
  isPlain,
  isSpread,
  type Member,
  type Node,
  nodeOf,
  type Stored,
  storedNode,
} from "../../schema/node.ts";
import {
  isRoute,
  isService,
  mapRoute,
  mapService,
} from "../../schema/route.ts";
import type { Json, Schema } from "../../schema/types.ts";
import { floatToJson } from "../../json/scalars.ts";
import {
  type Description,
  MOST_PARTS,
  routePartsOf,
  type Subjects,
  versionOf,
  versionOfApi,
} from "./format.ts";
import { refusesNull } from "../slot.ts";
import { Scope } from "./scope.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";

/** A deeper part goes under `shared`, so that no reader needs a deep stack. */
const DEEPEST_INLINE = 32;

/** @internal */
type Describable =
  | Schema<unknown, never>
  | {
    readonly input?: Schema<unknown, never> | undefined;
    readonly output?: Schema<unknown, never> | undefined;
  }
  | { readonly "~service": unknown };

/**
 * Describes schemas, routes and services by their names. The same ones give the same text.
 *
 * @example
 * ```ts
 * import { describe } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(describe({ Tags: s.array(s.string) }), {
 *   version: 1,
 *   schemas: { Tags: { kind: "array", item: "string" } },
 * });
 * ```
 *
 * @throws {TypeError} If a value is none of those, or a lazy one is not defined yet.
 */
function describe(
  schemas: { readonly [name: string]: Describable },
): Description {
  if (typeof schemas !== "object" || !schemas || "~schema" in schemas) {
    throw new TypeError(
      mustBe("schemas", "an object of named schemas", schemas),
    );
  }
  const subjects: Subjects = {
    schemas: new Map(),
    routes: new Map(),
    services: new Map(),
  };
  for (const name of Object.keys(schemas)) {
    const subject: unknown = schemas[name];
    if (isService(subject)) subjects.services.set(name, subject);
    else if (isRoute(subject)) subjects.routes.set(name, subject);
    else subjects.schemas.set(name, nodeOf(subject, JSON.stringify(name)));
  }
  return describeSubjects(subjects);
}

export function describeSubjects(
  { schemas, routes, services }: Subjects,
): Description {
  const sorted = <T>(members: Map<string, T>) =>
    new Map([...members].sort(([a], [b]) => a < b ? -1 : 1));
  return new Describer({
    schemas: sorted(schemas),
    routes: sorted(routes),
    services: sorted(services),
  }).description();
}

interface Definition {
  name: string;
  node: Stored;
  /** The named schema that it was first met in. */
  owner: string;
}

class Describer {
  readonly #roots: { name: string; node: Stored }[];
  readonly #uses: Map<Node, number>;
  readonly #names = new Map<Node, string>();
  readonly #scope: Scope;
  readonly #shared: Definition[] = [];
  readonly #subjects: Subjects;
  #owner = "";
  #version = 1;

  constructor(subjects: Subjects) {
    const roots = this.#roots = Array.from(
      subjects.schemas,
      ([name, node]) => ({ name, node: storedNode(node) }),
    );
    this.#subjects = subjects;
    this.#scope = new Scope(roots.map(({ name }) => name));
    this.#uses = countUses([
      ...subjects.schemas.values(),
      ...routePartsOf(subjects).values(),
    ]);
    for (const { name, node } of roots) {
      if (canBeNamed(node) && !this.#names.has(node)) {
        this.#names.set(node, name);
      }
    }
  }

  description(): Description {
    const schemas = this.#roots.map((root) =>
      this.#define({ ...root, owner: root.name })
    );
    const usedIn = (name: string) => (node: Node, place: string): Json => {
      this.#owner = name;
      return this.#use(nodeOf(node, `${name}.${place}`), place, 0);
    };
    const routes = Array.from(
      this.#subjects.routes,
      ([name, route]) => [name, mapRoute(route, usedIn(name))],
    );
    const services = Array.from(
      this.#subjects.services,
      ([name, service]) => [name, mapService(service, usedIn(name))],
    );
    const shared = [];
    // Defining one may add more.
    for (const definition of this.#shared) {
      shared.push(this.#define(definition));
    }
    return {
      // The lowest that will do, so that committed files stay as they are.
      version: Math.max(this.#version, versionOfApi(this.#subjects)),
      schemas: Object.fromEntries(schemas),
      ...routes.length > 0 && { routes: Object.fromEntries(routes) },
      ...services.length > 0 && { services: Object.fromEntries(services) },
      ...shared.length > 0 && { shared: Object.fromEntries(shared) },
    };
  }

  #define({ name, node, owner }: Definition): [string, Json] {
    this.#owner = owner;
    const firstName = this.#names.get(node) ?? name;
    return [
      name,
      firstName === name
        ? this.#writeOut(node, "item", 0)
        : { kind: "ref", name: firstName },
    ];
  }

  /** A reference to a part, or the part itself. `label` is the nearest field's name. */
  #use(child: Node, label: string, depth: number): Json {
    const node = storedNode(child);
    let name = this.#names.get(node);
    if (
      name === undefined && canBeNamed(node) &&
      (this.#uses.get(node)! > 1 || depth > DEEPEST_INLINE)
    ) {
      name = this.#scope.claim(
        `${this.#owner.slice(0, 64)}.${label.slice(0, 64)}`,
      );
      this.#names.set(node, name);
      this.#shared.push({ name, node, owner: this.#owner });
    }
    return name === undefined
      ? this.#writeOut(node, label, depth)
      : { kind: "ref", name };
  }

  #writeOut(node: Stored, label: string, depth: number): Json {
    const part = this.#partOf(node, label, depth);
    this.#version = Math.max(this.#version, versionOf(part));
    return part;
  }

  #partOf(
    node: Stored,
    label: string,
    depth: number,
  ): string | { [key: string]: Json } {
    const use = (child: Node, name = label): Json =>
      this.#use(child, name, depth + 1);
    const list = (members: readonly Member[]): Json =>
      members.map(({ name, node }, position) => ({
        position,
        name,
        schema: use(node, name),
      }));
    if (node.doc) {
      return {
        kind: "doc",
        text: node.doc.text,
        schema: use(node.doc.subject),
      };
    }
    if (isPlain(node)) return node.kind;
    const { kind } = node;
    const unknown = "unknown" in node && node.unknown !== undefined &&
      { unknown: node.unknown };
    switch (kind) {
      case "variant":
      case "byteString":
        return kind;
      case "storedAs":
        return { kind, schema: node.scalar, form: node.form };
      case "coded":
        return {
          kind,
          tag: node.tag,
          cases: node.cases.map((member, i) => ({
            code: node.codes[i]!,
            name: member.name,
            schema: use(member.node, member.name),
          })),
          ...unknown,
        };
      case "rest":
      case "counted":
      case "inline":
        return {
          kind,
          ...node.flat && { flat: true },
          schema: use(node.inner),
        };
      case "typedArray":
        return { kind, type: node.type };
      case "enum":
        return {
          kind: node.isList ? kind : "codedEnum",
          names: node.names.map((name, i) =>
            node.isList ? name : { code: node.codes[i]!, name }
          ),
          ...node.isOpen && { open: true },
        };
      case "record":
        return { kind, fields: list(node.fields) };
      case "tuple":
        return { kind, items: node.items.map((item) => use(item)) };
      case "array":
      case "set":
        return { kind, item: use(node.item) };
      case "graph":
        return { kind, item: use(childrenOf(node.inner)[0]!) };
      case "graphRef":
        return { kind };
      case "map":
        return { kind, key: use(node.key), value: use(node.value) };
      case "dict":
        return { kind, value: use(node.value) };
      case "union":
        return { kind, cases: list(node.cases), ...unknown };
      case "tagged":
        return { kind, tag: node.tag, cases: list(node.cases), ...unknown };
      case "optional":
        return {
          kind,
          schema: use(node.inner),
          ...refusesNull(node) && { refusesNull: true },
          ...node.fallback &&
            {
              fallback: jsonOfMessage(node.inner, node.fallback(), exactFloat),
            },
        };
      case "constrain":
        return {
          kind,
          ...Object.fromEntries(
            Object.entries(node.bounds).map((
              [name, limit],
            ) => [
              name,
              typeof limit === "bigint" ? `${limit}` : floatToJson(limit + 0),
            ]),
          ),
          schema: use(node.inner),
        };
      case "nullable":
      case "retired":
        return { kind, schema: use(node.inner) };
      default:
        return node satisfies never;
    }
  }
}

/** `JSON.stringify` would drop the sign of a zero. */
function exactFloat(value: number): Json {
  return Object.is(value, -0) ? "-0" : floatToJson(value);
}

/** A scalar is shorter than its name, and no reference may lead to a `retired` or a spread. */
function canBeNamed(node: Node): boolean {
  if (node.doc) return canBeNamed(storedNode(node.doc.subject));
  return "names" in node ||
    node.kind !== "retired" && !isSpread(node) &&
      node.layout().form !== "scalar";
}

function countUses(roots: Node[]): Map<Node, number> {
  const uses = new Map<Node, number>();
  const pending = [...roots];
  for (let parts = 0; pending.length > 0; parts++) {
    if (parts > MOST_PARTS) {
      throw new TypeError(
        `The schemas have over ${MOST_PARTS} parts; does a lazy one make a new schema each time?`,
      );
    }
    const node = storedNode(pending.pop()!);
    const count = uses.get(node) ?? 0;
    uses.set(node, count + 1);
    if (count > 0 && canBeNamed(node)) continue;
    for (const child of node.doc ? [node.doc.subject] : childrenOf(node)) {
      pending.push(child);
    }
  }
  return uses;
}

// Without an export list, a declaration file would export the private types too.
export { describe };
