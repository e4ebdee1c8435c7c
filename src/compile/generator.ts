// What the generators of readers and of writers have in common.

import { rangeOf } from "../schema/bounds.ts";
import { constrain } from "../schema/kinds/constrain.ts";
import { dict } from "../schema/kinds/dict.ts";
import { map } from "../schema/kinds/map.ts";
import { refine } from "../schema/kinds/refine.ts";
import { transform } from "../schema/kinds/transform.ts";
import { tagged, union } from "../schema/kinds/union.ts";
import {
  childrenOf,
  type Member,
  type Node,
  type NodeOf,
} from "../schema/node.ts";
import { Program } from "./program.ts";

/** A lazy schema can make a new one each time, without end. */
const MOST_LAZIES = 1000;

/** The kinds that get a generated function each. */
export type Vector = Node & { kind: "record" | "tuple" | "array" };

/** `Run` is the type of a generated function. */
export abstract class Generator<Run> {
  /** True once a plain step was met that may run a hook. */
  mayRunHooks = false;
  protected readonly program: Program = new Program();
  readonly #functions = new Map<Node, string>();
  readonly #delegates = new Map<Node, string>();
  /** The functions that plain steps call back, and what they are once built. */
  readonly #entryNames: string[] = [];
  readonly #entries: Run[] = [];
  readonly #lazies = new Set<Node>();

  /** Defines the function of a vector, and returns its name. */
  protected abstract defineVector(node: Vector): string;

  /** Defines a function for one element of any kind, and returns its name. */
  protected abstract defineElement(node: Node): string;

  /** A copy of a schema whose plain step calls a generated function. */
  protected abstract bridge(node: Node, entries: Run[], position: number): Node;

  build(root: Node): Run {
    this.#entryNames.push(this.defineElement(root));
    for (
      const entry of this.program.build<Run[]>(() => `[${this.#entryNames}]`)
    ) this.#entries.push(entry);
    return this.#entries[0]!;
  }

  protected functionOf(node: Vector): string {
    let name = this.#functions.get(node);
    if (!name) this.#functions.set(node, name = this.defineVector(node));
    return name;
  }

  /** Looks through compiled and lazy schemas. One that is not defined yet stays lazy. */
  protected resolve(node: Node): Node {
    if (node.plain || node.doc) {
      return this.resolve(node.plain ?? node.doc!.subject);
    }
    if (
      node.kind !== "lazy" || this.#lazies.add(node).size > MOST_LAZIES ||
      !this.isDefined(node)
    ) return node;
    return this.resolve(node.resolve());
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

  /** The constant for a kind that keeps its plain step. The vectors inside it still get code. */
  protected delegateOf(node: Node): string {
    this.mayRunHooks ||= "inner" in node || "key" in node ||
      node.kind === "set" || node.kind === "lazy";
    let name = this.#delegates.get(node);
    if (!name) {
      this.#delegates.set(
        node,
        name = this.program.constant(this.#aroundBridges(node)),
      );
    }
    return name;
  }

  #aroundBridges(node: Node): unknown {
    const child = (inner: Node): never =>
      (inner.kind === "retired" ||
          inner.kind !== "lazy" && childrenOf(inner).length === 0
        ? inner
        : this.bridge(
          inner,
          this.#entries,
          this.#entryNames.push(this.defineElement(inner)) - 1,
        )) as never;
    const children = (members: readonly Member[]) =>
      Object.fromEntries(members.map(({ name, node }) => [name, child(node)]));
    switch (node.kind) {
      case "map":
        return map(node.key as never, child(node.value));
      case "dict":
        return dict(child(node.value));
      case "union":
        return union(children(node.cases), node);
      case "tagged":
        return tagged(node.tag, children(node.cases), node);
      case "transform":
        return transform(child(node.inner), node.hooks);
      case "constrain":
        return constrain(
          child(node.inner),
          { ...node.bounds, message: node.message } as never,
        );
      case "refine":
        return refine(child(node.inner), node.check as never, {
          message: node.message,
          path: node.path,
        });
      default:
        return node;
    }
  }
}
