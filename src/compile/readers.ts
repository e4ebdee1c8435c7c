// Generates a function for each vector, which reads it through the Cursor `c`.

import { UINT } from "../core/variant.ts";
import type { Decoding } from "../schema/decoding.ts";
import {
  absentIndexOf,
  hasSpread,
  type Node,
  type NodeOf,
  nullIndexOf,
} from "../schema/node.ts";
import { MOST_RESERVED } from "../schema/table/read.ts";
import { BinaryGenerator, type Delegated } from "./binary_generator.ts";
import { Cursor, type Read } from "./cursor.ts";
import type { VectorNode } from "./generator.ts";
import { buildObject } from "./objects.ts";

export class ReaderGenerator extends BinaryGenerator<Read> {
  protected defineElement(node: Node): string {
    return this.program.define("c", () => `return ${this.#element(node)};`);
  }

  protected defineVector(node: VectorNode): string {
    return this.program.define(
      "c",
      () =>
        `const end = c.end, n = c.enter(); ${
          node.kind === "array"
            ? this.#array(node.item)
            : node.kind === "tuple"
            ? this.#tuple(node)
            : this.#record(node)
        }`,
    );
  }

  protected bridge(node: Node, entries: Read[], position: number): Node {
    return {
      ...node,
      read: (decoding) => Cursor.takeOver(decoding, entries[position]!),
    };
  }

  #array(item: Node): string {
    return `if (n < 0) return;
      const items = new Array(n < ${MOST_RESERVED} ? n : ${MOST_RESERVED});
      for (let i = 0; i < n && c.end >= 0; i++) items[i] = ${
      this.#element(item)
    };
      c.leave(end); return items;`;
  }

  #tuple({ items }: NodeOf<"tuple">): string {
    const values = items.map((item, i) => `v${i} = ${this.#element(item)}`);
    return `${this.#members(values, items.length)} return [${
      items.map((_, i) => `v${i}`)
    }];`;
  }

  #record({ fields }: NodeOf<"record">): string {
    const nodes = fields.map(({ node }) => this.resolve(node));
    const required = nodes.findLastIndex((node) => !node.readMissing) + 1;
    const values = nodes.map((node, i) => {
      if (i < required) return `v${i} = ${this.#element(node)}`;
      const isLeftOut = node.kind === "retired" ||
        node.kind === "optional" && !node.fallback;
      return `v${i} = n > ${i} ? ${this.#element(node)} : ${
        isLeftOut
          ? "undefined"
          : this.#plainly((decoding) => decoding.missing(node))
      }`;
    });
    return `${this.#members(values, required)} ${
      buildObject(
        this.program,
        fields.map(({ name }, i) => ({ name, node: nodes[i]! })),
      )
    }`;
  }

  #members(values: string[], required: number): string {
    const { length } = values;
    return `if (n < ${length}) {
        if (n < ${required}) return c.giveUp();
        c.weigh(${length} - n);
      }
      ${length > 0 ? `const ${values.join(", ")};` : ""}
      if (n > ${length}) c.skipNewer(n - ${length});
      c.leave(end);`;
  }

  /** An expression that reads one element. */
  #element(schema: Node): string {
    const node = this.resolve(schema);
    switch (node.kind) {
      case "uint":
        return `c.header(${UINT})`;
      case "int":
      case "u64":
      case "bool":
      case "float":
      case "string":
        return `c.${node.kind}()`;
      case "date":
        return "new Date(c.int())";
      case "enum":
        if (!node.isList || node.isOpen) break;
        return `c.name(${this.program.constant([...node.names])})`;
      case "record":
      case "tuple":
      case "array":
        if (hasSpread(node)) break;
        return `${this.functionOf(node)}(c)`;
      case "retired":
        return "c.skip(1)";
      case "optional":
      case "nullable":
        // Generated code knows only the short form of the mark for absent. It would pass a
        // padded one on to a plain optional inside, which has another fallback.
        if (this.isDefined(node) && !this.#wrapsMarked(node)) {
          return this.#marked(node);
        }
        break;
      case "constrain": {
        const { inner, range } = this.inlineBounds(node) ?? {};
        if (!inner) break;
        const value = this.#element(inner);
        if (inner.kind === "array") {
          return `(c.hasCountWithin(${range}) ? ${value} : c.giveUp())`;
        }
        return `c.${
          inner.kind === "string" ? "lengthWithin" : "within"
        }(${value}, ${range})`;
      }
      default:
        node.kind satisfies Delegated;
    }
    return this.#plainly(this.delegateOf(node).read);
  }

  #plainly(step: (decoding: Decoding) => unknown): string {
    return `c.handOver(${this.program.constant(step)})`;
  }

  /** False for `optional(nullable(T))` too, which is common, and whose inner reader is generated. */
  #wrapsMarked(node: NodeOf<"optional" | "nullable">): boolean {
    const { form } = node.inner.layout();
    const inner = this.resolve(node.inner);
    return (form === "optional" || form === "nullable") &&
      (inner.kind !== "nullable" || this.#wrapsMarked(inner));
  }

  #marked(node: NodeOf<"optional" | "nullable">): string {
    const absent = absentIndexOf(node.layout());
    const value = this.#element(node.inner);
    if (node.kind === "nullable") {
      return `(c.isMarked(${
        nullIndexOf(node.layout())
      }) || c.isMarked(${absent}) ? null : ${value})`;
    }
    return `(c.isMarked(${absent}) ? ${
      node.fallback ? this.#plainly(node.readMissing!) : "undefined"
    } : ${value})`;
  }
}
