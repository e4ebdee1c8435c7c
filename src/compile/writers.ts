// Generates a function for each vector, which writes it to the Draft `d`.

import type { Keyed } from "../schema/define_own.ts";
import { isObject } from "../schema/kinds/record.ts";
import {
  absentIndexOf,
  hasSpread,
  type Node,
  type NodeOf,
  nullIndexOf,
} from "../schema/node.ts";
import { BinaryGenerator, type Delegated } from "./binary_generator.ts";
import { Draft, giveUp, type Write } from "./draft.ts";
import type { VectorNode } from "./generator.ts";

/** More optional fields give objects of so many shapes that loads by name thrash their cache. */
const MOST_OPTIONALS_BY_NAME = 6;

/** A record with more fields is guessed to need two bytes for its length, so that it seldom moves. */
const NARROW_RECORD = 6;

const property = (object: object, name: string): unknown =>
  (object as Keyed)[name];

export class WriterGenerator extends BinaryGenerator<Write> {
  protected defineElement(node: Node): string {
    return this.program.define("d, v", () => `${this.#element(node)};`);
  }

  protected defineVector(node: VectorNode): string {
    return this.program.define(
      "d, value",
      () =>
        node.kind === "array"
          ? this.#array(node.item)
          : node.kind === "tuple"
          ? this.#tuple(node)
          : this.#record(node),
    );
  }

  protected bridge(node: Node, entries: Write[], position: number): Node {
    return {
      ...node,
      write: (encoding, value) =>
        Draft.takeOver(encoding, entries[position]!, value),
    };
  }

  #plainly({ write }: Node, value = "v"): string {
    return `d.handOver(${this.program.constant(write)}, ${value})`;
  }

  #require(condition: string): string {
    return `if (!(${condition})) ${this.program.constant(giveUp)}();`;
  }

  #array(item: Node): string {
    return `${this.#require("Array.isArray(value)")}
      const n = value.length, start = d.enter(n, 1);
      for (let i = 0; i < n; i++) { const v = value[i]; ${
      this.#element(item)
    }; }
      d.leave(start, 1);`;
  }

  #tuple(node: NodeOf<"tuple">): string {
    const { items } = node;
    return this.#require(
      `Array.isArray(value) && value.length <= ${items.length}`,
    ) + this.#unlessKeeping(node) +
      this.#members(items.map((node, i) => [node, `value[${i}]`]));
  }

  #record(node: NodeOf<"record">): string {
    const { fields } = node;
    const { program } = this;
    const isSparse =
      fields.filter(({ node }) => node.kind === "optional").length >
        MOST_OPTIONALS_BY_NAME;
    return this.#require(`${program.constant(isObject)}(value)`) +
      this.#unlessKeeping(node) +
      this.#members(fields.map(({ name, node }) => {
        const key = program.key(name);
        const load = isSparse
          ? `${program.constant(property)}(value, ${key})`
          : `value[${key}]`;
        // Every object inherits names such as `__proto__` and `toString`.
        return [
          node,
          name in Object.prototype
            ? `Object.hasOwn(value, ${key}) ? ${load} : undefined`
            : load,
        ];
      }));
  }

  #unlessKeeping(node: NodeOf<"record" | "tuple">): string {
    const kept = this.program.constant(node.kept);
    return `if (value[${kept}]) return ${this.#plainly(node, "value")};`;
  }

  #members(members: [Node, load: string][]): string {
    const guess = members.length > NARROW_RECORD ? 2 : 1;
    return `const start = d.enter(${members.length}, ${guess}); let v;
      ${
      members.map(([node, load]) => `v = ${load}; ${this.#element(node)};`)
        .join("")
    }
      d.leave(start, ${guess});`;
  }

  /** An expression that writes `v` as one element. */
  #element(schema: Node): string {
    const node = this.resolve(schema);
    const delegated = (): string => this.#plainly(this.delegateOf(node));
    switch (node.kind) {
      case "uint":
      case "int":
      case "u64":
      case "bool":
      case "string":
        return `d.${node.kind}(v)`;
      case "float":
        return `typeof v === "number" && v === v ? d.float(v) : ${delegated()}`;
      case "enum":
        if (!node.isList || node.isOpen) return delegated();
        return `d.uint(${
          this.program.constant(new Map(node.names.map((name, i) => [name, i])))
        }.get(v))`;
      case "record":
      case "tuple":
      case "array":
        return hasSpread(node) ? delegated() : `${this.functionOf(node)}(d, v)`;
      case "retired":
        return this.isDefined(node)
          ? `d.small(${absentIndexOf(node.layout())}, 0)`
          : delegated();
      case "optional":
        return this.isDefined(node) ? this.#optional(node) : delegated();
      case "nullable":
        return this.isDefined(node)
          ? `v === null ? d.small(${nullIndexOf(node.layout())}, 0) : ${
            this.#element(node.inner)
          }`
          : delegated();
      case "constrain": {
        const { inner, range } = this.inlineBounds(node) ?? {};
        if (!inner) return delegated();
        const check = inner.kind === "string"
          ? "d.lengthWithin(v"
          : inner.kind === "array"
          ? "d.within(v.length"
          : "d.within(v";
        return `(${this.#element(inner)}, ${check}, ${range}))`;
      }
      default:
        node.kind satisfies Delegated | "date";
        return delegated();
    }
  }

  #optional(node: NodeOf<"optional">): string {
    const layout = node.layout();
    // Only the plain step notices a hook that turns a value into absent, or would be given a null.
    if (
      node.inner.layout().form === "optional" ||
      node.isStrict && "inner" in this.resolve(node.inner)
    ) {
      return this.#plainly(node);
    }
    return `v === undefined${
      layout.holdsNull || node.isStrict ? "" : " || v === null"
    } ? d.small(${absentIndexOf(layout)}, 0) : ${this.#element(node.inner)}`;
  }
}
