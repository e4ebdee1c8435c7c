import { mustBe } from "../../core/errors.ts";
import {
  childrenOf,
  type Member,
  type Node,
  nodeOf,
  storedNode,
} from "../../schema/node.ts";
import type { Json, Schema } from "../../schema/types.ts";
import { floatToJson } from "../json/scalars.ts";
import { Scope } from "./scope.ts";
import { jsonOfMessage } from "../json/to_json.ts";

/** Schemas as plain JSON, to commit and to review. */
export type Description = {
  /** The version of this format. */
  version: number;
  /** Each schema, by its name. */
  schemas: { [name: string]: Json };
  /** Parts with no name of their own that are used in several places. */
  shared?: { [name: string]: Json };
};

export const DESCRIPTION_VERSION = 1;

/** The most schemas, fields and names in one description. */
export const MOST_PARTS = 2 ** 18;

/** A deeper part goes under `shared`, so that no reader needs a deep stack. */
const DEEPEST_INLINE = 32;

type Stored = ReturnType<typeof storedNode>;

/**
 * Describes schemas by their names. The same schemas give the same text.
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
 * @throws {TypeError} If a value is no schema, or a lazy one is not defined yet.
 */
export function describe(
  schemas: { readonly [name: string]: Schema<unknown, never> },
): Description {
  if (typeof schemas !== "object" || !schemas || "~schema" in schemas) {
    throw new TypeError(
      mustBe("schemas", "an object of named schemas", schemas),
    );
  }
  const roots = Object.keys(schemas).sort().map((name) => ({
    name,
    node: storedNode(nodeOf(schemas[name], JSON.stringify(name))),
  }));
  return new Describer(roots).description();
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
  #owner = "";

  constructor(roots: { name: string; node: Stored }[]) {
    this.#roots = roots;
    this.#scope = new Scope(roots.map(({ name }) => name));
    this.#uses = countUses(roots.map(({ node }) => node));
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
    const shared = [];
    // Defining one may add more.
    for (const definition of this.#shared) {
      shared.push(this.#define(definition));
    }
    return {
      version: DESCRIPTION_VERSION,
      schemas: Object.fromEntries(schemas),
      ...shared.length > 0 && { shared: Object.fromEntries(shared) },
    };
  }

  #define({ name, node, owner }: Definition): [string, Json] {
    this.#owner = owner;
    const firstName = this.#names.get(node) ?? name;
    return [
      name,
      firstName === name
        ? this.#spell(node, "item", 0)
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
      ? this.#spell(node, label, depth)
      : { kind: "ref", name };
  }

  #spell(node: Stored, label: string, depth: number): Json {
    const use = (child: Node, name = label): Json =>
      this.#use(child, name, depth + 1);
    const list = (members: readonly Member[]): Json =>
      members.map(({ name, node }, position) => ({
        position,
        name,
        schema: use(node, name),
      }));
    const { kind } = node;
    switch (kind) {
      case "uint":
      case "u64":
      case "int":
      case "i64":
      case "bool":
      case "float":
      case "date":
      case "string":
      case "bytes":
      case "bits":
      case "uuid":
      case "json":
        return kind;
      case "typedArray":
        return { kind, type: node.type };
      case "enum":
        return {
          kind,
          names: [...node.names],
          ...node.unknown !== undefined && { unknown: node.unknown },
        };
      case "record":
        return { kind, fields: list(node.fields) };
      case "tuple":
        return { kind, items: node.items.map((item) => use(item)) };
      case "array":
      case "set":
        return { kind, item: use(node.item) };
      case "map":
        return { kind, key: use(node.key), value: use(node.value) };
      case "dict":
        return { kind, value: use(node.value) };
      case "union":
        return { kind, cases: list(node.cases) };
      case "tagged":
        return { kind, tag: node.tag, cases: list(node.cases) };
      case "optional":
        return {
          kind,
          schema: use(node.inner),
          ...node.fallback &&
            {
              fallback: jsonOfMessage(node.inner, node.fallback(), exactFloat),
            },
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

/** A scalar is shorter than its name, and nothing may stand before `retired`. */
function canBeNamed(node: Node): boolean {
  return node.kind === "enum" ||
    node.kind !== "retired" && node.layout().form !== "scalar";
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
    for (const child of childrenOf(node)) pending.push(child);
  }
  return uses;
}
