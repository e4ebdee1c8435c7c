import { constrain } from "../schema/kinds/constrain.ts";
import { dict } from "../schema/kinds/dict.ts";
import { map } from "../schema/kinds/map.ts";
import { refine } from "../schema/kinds/refine.ts";
import { transform } from "../schema/kinds/transform.ts";
import { taggedOf, unionOf } from "../schema/kinds/union.ts";
import { childrenOf, type Choice, type Node } from "../schema/node.ts";
import type { ForeignKind } from "../schema/traits.ts";
import type { Schema } from "../schema/types.ts";
import { Generator } from "./generator.ts";

/** The kinds that keep their plain step. */
export type Delegated =
  | ("i64" | "bytes" | "bits" | "uuid" | "json" | "typedArray")
  | ("set" | "map" | "dict" | "union" | "tagged" | "graph" | "graphRef")
  | ("transform" | "refine" | "lazy")
  | ForeignKind;

/** A generator whose code takes turns with plain steps on one message. */
export abstract class BinaryGenerator<Run> extends Generator<Run> {
  /** True once a plain step was met that may run a hook. */
  mayRunHooks = false;
  readonly #delegates = new Map<Node, Node>();
  /** The functions that plain steps call back, and what they are once built. */
  readonly #entryNames: string[] = [];
  readonly #entries: Run[] = [];

  /** A copy of a schema whose plain step calls a generated function. */
  protected abstract bridge(node: Node, entries: Run[], position: number): Node;

  override build(root: Node): Run {
    this.#entryNames.push(this.defineElement(root));
    for (
      const entry of this.program.build<Run[]>(() => `[${this.#entryNames}]`)
    ) this.#entries.push(entry);
    return this.#entries[0]!;
  }

  /** For a kind that keeps its plain step. The vectors inside it still get code. */
  protected delegateOf(node: Node): Node {
    this.mayRunHooks ||= "inner" in node || "key" in node ||
      ["set", "lazy", "coded", "record"].includes(node.kind);
    let delegate = this.#delegates.get(node);
    if (!delegate) {
      this.#delegates.set(node, delegate = this.#aroundBridges(node) as Node);
    }
    return delegate;
  }

  #aroundBridges(node: Node): unknown {
    const child = (inner: Node): Node => (inner.kind === "retired" ||
        inner.kind !== "lazy" && childrenOf(inner).length === 0
      ? inner
      : this.bridge(
        inner,
        this.#entries,
        this.#entryNames.push(this.defineElement(inner)) - 1,
      ));
    const choice = ({ cases, positionOf, unknown, kept }: Choice): Choice => ({
      cases: cases.map(({ name, node }) => ({ name, node: child(node) })),
      positionOf,
      unknown,
      kept,
    });
    switch (node.kind) {
      case "map":
        return map(node.key, child(node.value));
      case "dict":
        return dict(child(node.value));
      case "union":
        return unionOf(choice(node));
      case "tagged":
        return taggedOf(node.tag, choice(node));
      case "transform":
        return transform(child(node.inner), node.hooks);
      case "constrain":
        return constrain(
          child(node.inner) as Schema<object, unknown>,
          { ...node.bounds, message: node.message },
        );
      case "refine":
        return refine(
          child(node.inner),
          node.check as (value: unknown) => boolean,
          {
            message: node.message,
            path: node.path,
          },
        );
      default:
        return node;
    }
  }
}
