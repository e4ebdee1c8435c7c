import { define } from "../schema/define.ts";
import { dict } from "../schema/kinds/dict.ts";
import { lazy } from "../schema/kinds/lazy.ts";
import { map } from "../schema/kinds/map.ts";
import { nullable, optionalOf } from "../schema/kinds/optional.ts";
import { record } from "../schema/kinds/record.ts";
import { refine } from "../schema/kinds/refine.ts";
import { transform } from "../schema/kinds/transform.ts";
import { tuple } from "../schema/kinds/tuple.ts";
import { array } from "../schema/kinds/array.ts";
import { tagged, union } from "../schema/kinds/union.ts";
import { type Member, type Node, nodeOf } from "../schema/node.ts";
import type { Schema } from "../schema/types.ts";
import { arrayReader, recordReader, tupleReader } from "./readers.ts";
import { arrayWriter, recordWriter, tupleWriter } from "./writers.ts";

/** Engines do not optimize the function of a wider record. */
const MOST_FIELDS = 200;

/** A lazy schema can make a new one each time, without end. */
const MOST_LAZIES = 1000;

/**
 * Gives a schema with the same values, bytes and errors, which runs through
 * generated code. Call it at start-up, since workerd refuses to generate code
 * later. Where the runtime refuses, the schema works as before.
 *
 * @example
 * ```ts
 * import { compile } from "@nir3x/variantvector/compile";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Point = compile(s.record({ x: s.int, y: s.int }));
 * const result = s.decode(Point, Uint8Array.of(2, 0, 2, 0, 1));
 * assertEquals(result, { ok: true, value: { x: 1, y: -1 } });
 * ```
 *
 * @throws {TypeError} If it is given no schema.
 */
export function compile<S extends Schema<unknown, never>>(schema: S): S {
  const node = nodeOf(schema, "compile's argument");
  try {
    return new Compilation().run(node) as unknown as S;
  } catch {
    return schema;
  }
}

class Compilation {
  readonly #done = new Map<Node, Node>();
  /** Compiles what a lazy schema leads to. It waits its turn, since that may be an ancestor. */
  readonly #lazies: (() => void)[] = [];

  run(root: Node): Node {
    const compiled = this.#compile(root);
    for (let i = 0; i < Math.min(this.#lazies.length, MOST_LAZIES); i++) {
      this.#lazies[i]!();
    }
    return compiled;
  }

  #compile(node: Node): Node {
    if (node.plain) return node;
    let compiled = this.#done.get(node);
    if (!compiled) {
      const rebuilt = this.#rebuild(node) as Node;
      compiled = rebuilt === node ? node : define(
        rebuilt,
        { ...rebuilt, ...generatedSteps(rebuilt) },
        node,
      ) as unknown as Node;
      this.#done.set(node, compiled);
    }
    return compiled;
  }

  /** The same schema around compiled children. */
  #rebuild(node: Node): unknown {
    const child = (inner: Node) =>
      this.#compile(inner) as Node & Schema<object, unknown>;
    const children = (members: readonly Member[]) =>
      Object.fromEntries(members.map(({ name, node }) => [name, child(node)]));
    switch (node.kind) {
      case "record":
        return record(children(node.fields));
      case "tuple":
        return tuple(node.items.map(child));
      case "array":
        return array(child(node.item));
      case "map":
        return map(child(node.key), child(node.value));
      case "dict":
        return dict(child(node.value));
      case "union":
        return union(children(node.cases));
      case "tagged":
        return tagged(node.tag, children(node.cases));
      case "optional":
        return optionalOf(child(node.inner), node.fallback);
      case "nullable":
        return nullable(child(node.inner));
      case "transform":
        return transform(child(node.inner), node.hooks);
      case "refine":
        return refine(child(node.inner), node.check as never, node.message);
      case "lazy":
        return this.#rebuildLazy(node);
      case "set":
      case "retired":
      case "enum":
      case "typedArray":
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
        return node;
      default:
        return node satisfies never;
    }
  }

  #rebuildLazy(node: Node & { kind: "lazy" }): unknown {
    let target: Node;
    try {
      target = node.resolve();
    } catch {
      return node; // It is not defined yet, and so stays plain.
    }
    this.#lazies.push(() => target = this.#compile(target));
    return lazy(() => target as never);
  }
}

function generatedSteps(node: Node): Partial<Node> | undefined {
  if (node.kind === "array") {
    return { read: arrayReader(node.item), write: arrayWriter(node.item) };
  }
  if (node.kind === "record" && node.fields.length <= MOST_FIELDS) {
    return {
      read: recordReader(node.fields),
      write: recordWriter(node.fields),
    };
  }
  if (node.kind === "tuple" && node.items.length <= MOST_FIELDS) {
    return {
      read: tupleReader(node.items),
      write: tupleWriter(node.items, node.write),
    };
  }
}
