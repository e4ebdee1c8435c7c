// Generates a function for each vector, which checks a value and copies it into or out of the
// JSON form. It takes only what is plainly valid, and `j`, the state of the call, does the rest.

import { hasLengthWithin, type Limit } from "../schema/bounds.ts";
import { checkTaggedCase } from "../schema/kinds/union.ts";
import type { JsonCode, Member, Node, NodeOf } from "../schema/node.ts";
import { Generator, type Vector } from "./generator.ts";
import { buildObject } from "./objects.ts";

const GIVE_UP = "j.giveUp()";

/** An expression that gives `result` if the condition holds. */
export const only = (condition: string, result: string): string =>
  `(${condition} ? ${result} : ${GIVE_UP})`;

type Union = NodeOf<"union" | "tagged">;
type Own = Vector | Union | NodeOf<"dict">;

/** What the two directions share. Each expression converts `v`, which it may overwrite. */
export abstract class JsonGenerator extends Generator<JsonCode, Own> {
  /** A condition: `value` is an object whose members `member` can load. */
  protected abstract isObject(): string;
  protected abstract member(name: string): string;
  protected abstract marked(node: NodeOf<"optional" | "nullable">): string;
  protected abstract hooked(node: NodeOf<"transform" | "refine">): string;
  protected abstract bounded(inner: Node, check: string, range: string): string;
  /** The expression for a place in an array. */
  protected abstract slot(node: Node): string;
  /** Statements that return a case of a union. Its name is in `name`. */
  protected abstract unionCase(node: Node): string;

  protected defineElement(node: Node): string {
    return this.program.define(
      "j, v",
      () =>
        node.layout().form === "vector"
          ? `return ${this.element(node)};`
          : `j.descend(1); return ${this.slot(node)};`,
    );
  }

  protected defineVector(node: Own): string {
    return this.program.define("j, value", () => {
      switch (node.kind) {
        case "array":
          return this.#array(node.item);
        case "tuple":
          return this.#tuple(node.items);
        case "record":
          return this.#record(node.fields);
        case "union":
        case "tagged":
          return this.#union(node);
        case "dict":
          return this.#dict(node);
      }
    });
  }

  #array(item: Node): string {
    return `if (!Array.isArray(value)) ${GIVE_UP};
      const n = value.length, items = []; j.descend(n);
      for (let i = 0; i < n; i++) { let v = value[i]; items.push(${
      this.slot(item)
    }); }
      j.depth--; return items;`;
  }

  #tuple(items: readonly Node[]): string {
    const slots = items.map((item, i) =>
      `(v = value[${i}], ${this.slot(item)})`
    );
    return `if (!Array.isArray(value) || value.length > ${items.length}) ${GIVE_UP};
      j.descend(${items.length}); let v; const items = [${slots}];
      j.depth--; return items;`;
  }

  #record(fields: readonly Member[]): string {
    const members = fields.map(({ name, node }) => ({
      name,
      node: this.resolve(node),
    }));
    const values = members.map(({ name, node }, i) =>
      `v = ${this.member(name)}; const v${i} = ${this.element(node)};`
    );
    return `if (!(${this.isObject()})) ${GIVE_UP};
      j.descend(${fields.length}); let v; ${values.join("")}
      j.depth--; ${buildObject(this.program, members)}`;
  }

  #dict(node: NodeOf<"dict">): string {
    const { program } = this;
    const convert = program.define(
      "j, v",
      () => `return ${this.slot(node.value)};`,
    );
    return `if (!(${this.isObject()})) ${GIVE_UP};
      return j.dict(value, ${convert}, ${program.constant(node)});`;
  }

  #union(node: Union): string {
    const tag = this.program.key(node.kind === "union" ? "kind" : node.tag);
    const live = node.cases.filter(({ node }) => node.kind !== "retired");
    const positions = new Map(live.map(({ name }, i) => [name, i]));
    const cases = live.map(({ node: inner }, i) =>
      `case ${i}: { ${
        node.kind === "union"
          ? this.unionCase(inner)
          : `let v = value; v = ${this.element(inner)};
            j.depth--; return { [${tag}]: name, ...v };`
      } }`
    );
    return `if (!(${this.isObject()})) ${GIVE_UP};
      const name = value[${tag}]; j.descend(2);
      switch (${this.program.constant(positions)}.get(name)) {${cases.join("")}}
      ${GIVE_UP};`;
  }

  protected element(schema: Node): string {
    const node = this.resolve(schema);
    if (!this.isDefined(node)) return this.plainly(node);
    switch (node.kind) {
      // Adding zero turns -0 into 0.
      case "uint":
        return only("Number.isSafeInteger(v) && v >= 0", "v + 0");
      case "int":
        return only("Number.isSafeInteger(v)", "v + 0");
      case "bool":
        return only('typeof v === "boolean"', "v");
      case "string":
        return only('typeof v === "string" && v.isWellFormed()', "v");
      case "enum":
        return only(
          `${this.program.constant(new Set(node.names))}.has(v)`,
          "v",
        );
      case "float":
        return `(Number.isFinite(v) ? v : ${this.plainly(node)})`;
      case "u64":
      case "i64":
      case "date":
        return `j.${node.kind}(v)`;
      case "retired":
        return "undefined";
      case "tagged":
        if (!hasSoundCases(node)) break;
        return `${this.functionOf(node)}(j, v)`;
      case "record":
      case "tuple":
      case "array":
      case "dict":
      case "union":
        return `${this.functionOf(node)}(j, v)`;
      case "optional":
      case "nullable":
        return this.marked(node);
      case "transform":
      case "refine":
        return this.hooked(node);
      case "constrain": {
        const { inner, range } = this.inlineBounds(node) ?? {};
        if (!inner) break;
        const check = inner.kind === "string"
          ? hasLengthWithin
          : inner.kind === "array"
          ? hasCountWithin
          : isWithin;
        return this.bounded(inner, this.program.constant(check), range!);
      }
      case "bytes":
      case "bits":
      case "uuid":
      case "json":
      case "typedArray":
      case "set":
      case "map":
      case "graph":
      case "graphRef":
      case "lazy":
        break;
      default:
        return node satisfies never;
    }
    return this.plainly(node);
  }

  /** Has the value converted by way of its bytes. */
  protected plainly(node: Node): string {
    return `j.handOver(${this.program.constant(node)}, v)`;
  }
}

const isWithin = (value: Limit, low: Limit, high: Limit): boolean =>
  value >= low && value <= high;

const hasCountWithin = (items: unknown[], low: number, high: number): boolean =>
  isWithin(items.length, low, high);

/** A lazy case is checked only on use. */
function hasSoundCases({ tag, cases }: NodeOf<"tagged">): boolean {
  try {
    return cases.every((member) => checkTaggedCase(tag, member, true));
  } catch {
    return false;
  }
}
