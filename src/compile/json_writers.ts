import { isObject } from "../schema/kinds/record.ts";
import { refine } from "../schema/kinds/refine.ts";
import type { Node, NodeOf } from "../schema/node.ts";
import { JsonGenerator, only } from "./json_generator.ts";

/** Generates the way from a value to its JSON form, which holds only the keys that the schema names. */
export class JsonWriterGenerator extends JsonGenerator {
  protected isObject(): string {
    return `${this.program.constant(isObject)}(value)`;
  }

  /** Every object inherits names such as `__proto__` and `toString`. */
  protected member(name: string): string {
    const key = this.program.key(name);
    return name in Object.prototype
      ? `Object.hasOwn(value, ${key}) ? value[${key}] : undefined`
      : `value[${key}]`;
  }

  protected marked(node: NodeOf<"optional" | "nullable">): string {
    if (node.kind === "nullable") {
      return `(v === null ? null : ${this.element(node.inner)})`;
    }
    // Only the plain step notices a hook that turns a value into absent.
    if (node.inner.layout().form === "optional") return this.plainly(node);
    return `(v === undefined${
      node.layout().holdsNull ? "" : " || v === null"
    } ? ${node.fallback ? this.plainly(node) : "undefined"} : ${
      this.element(node.inner)
    })`;
  }

  protected hooked(node: NodeOf<"transform" | "refine">): string {
    const json = this.element(node.inner);
    if (node.kind === "transform") {
      return `(v = ${this.program.constant(node.hooks)}.encode(v), ${json})`;
    }
    // The check runs in a copy of its plain step, whose inner schema has nothing left to do.
    const { write } = refine(
      { ...node.inner, write: () => true } as never,
      node.check as never,
    ) as unknown as Node;
    return `j.check(${this.program.constant(write)}, v, ${json})`;
  }

  /** An array is measured as it was copied, and a 64-bit integer before it became text. */
  protected bounded(inner: Node, check: string, range: string): string {
    return inner.kind === "u64"
      ? only(`typeof v === "bigint" && ${check}(v, ${range})`, "j.u64(v)")
      : only(`${check}(v = ${this.element(inner)}, ${range})`, "v");
  }

  /** An array has no way to leave an item out. */
  protected slot(node: Node): string {
    return `${this.element(node)} ?? null`;
  }

  protected unionCase(node: Node): string {
    return `let v = value.value; v = ${this.element(node)}; j.depth--;
      return v === undefined ? { kind: name } : { kind: name, value: v };`;
  }
}
