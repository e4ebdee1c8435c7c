// What all generators have in common.

import { rangeOf } from "../schema/bounds.ts";
import { beneath, type Node, type NodeOf } from "../schema/node.ts";
import { Program } from "./program.ts";

/** A lazy schema can make a new one each time, without end. */
const MOST_LAZIES = 1000;

/** The kinds that every generator gives a function each. */
export type VectorNode = NodeOf<"record" | "tuple" | "array">;

/** `Run` is the type of a generated function, and `Own` of the schemas that get one. */
export abstract class Generator<Run, Own extends Node = VectorNode> {
  protected readonly program: Program = new Program();
  readonly #functions = new Map<Node, string>();
  readonly #lazies = new Set<Node>();

  /** Defines the function of a vector, and returns its name. */
  protected abstract defineVector(node: Own): string;

  /** Defines a function for one element of any kind, and returns its name. */
  protected abstract defineElement(node: Node): string;

  /** It throws where the runtime refuses to generate code. */
  build(root: Node): Run {
    return this.program.build(this.defineElement(root));
  }

  protected functionOf(node: Own): string {
    let name = this.#functions.get(node);
    if (!name) this.#functions.set(node, name = this.defineVector(node));
    return name;
  }

  /** Looks through compiled and lazy schemas. One that is not defined yet stays lazy. */
  protected resolve(schema: Node): Node {
    return beneath(
      schema,
      (node) =>
        node.kind === "lazy"
          ? this.isDefined(node) && this.#lazies.add(node).size <= MOST_LAZIES
          : node.plain || node.doc,
    );
  }

  protected isDefined(node: Node): boolean {
    try {
      return Boolean(node.layout());
    } catch {
      return false;
    }
  }

  /** For bounds that generated code checks itself: what they apply to, and the two as arguments. */
  protected inlineBounds(
    node: NodeOf<"constrain">,
  ): { inner: Node; range: string } | undefined {
    if (!this.isDefined(node)) return;
    const inner = this.resolve(node.inner);
    if (
      Object.keys(node.bounds).length === 0 ||
      !["uint", "int", "u64", "float", "string", "array"].includes(inner.kind)
    ) return;
    return {
      inner,
      range: rangeOf(inner.kind, [node.bounds]).map((limit) =>
        `${limit}${typeof limit === "bigint" ? "n" : ""}`
      ).join(),
    };
  }
}
