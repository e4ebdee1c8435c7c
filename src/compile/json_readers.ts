import type { Decoding } from "../schema/decoding.ts";
import { refine } from "../schema/kinds/refine.ts";
import { transform } from "../schema/kinds/transform.ts";
import type { Node, NodeOf } from "../schema/node.ts";
import { JsonGenerator, only } from "./json_generator.ts";

/** Generates the way from the JSON form to a value. */
export class JsonReaderGenerator extends JsonGenerator {
  protected isObject(): string {
    return 'typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype';
  }

  /** Only an own property counts. Engines know what the prototype lacks, so the question costs nothing. */
  protected member(name: string): string {
    const key = this.program.key(name);
    return `!(${key} in Object.prototype) || Object.hasOwn(value, ${key}) ? value[${key}] : undefined`;
  }

  protected marked(node: NodeOf<"optional" | "nullable">): string {
    const present = this.element(node.inner);
    if (node.kind === "nullable") {
      return `(v === undefined || v === null ? null : ${present})`;
    }
    const absent = node.fallback
      ? `j.run(${this.program.constant(node.readMissing)})`
      : "undefined";
    return `(v === undefined${
      node.layout().holdsNull ? "" : " || v === null"
    } ? ${absent} : ${present})`;
  }

  /** The hook runs in a copy of its plain step, whose inner schema gives the value that is made already. */
  protected hooked(node: NodeOf<"transform" | "refine">): string {
    const inner = {
      ...node.inner,
      read: (state: Decoding & { given?: unknown }) => state.given,
    } as never;
    const { read } =
      (node.kind === "transform"
        ? transform(inner, node.hooks)
        : refine(inner, node.check as never, {
          message: node.message,
          path: node.path,
        })) as unknown as Node;
    return `j.run(${this.program.constant(read)}, ${this.element(node.inner)})`;
  }

  protected bounded(inner: Node, check: string, range: string): string {
    return only(`${check}(v = ${this.element(inner)}, ${range})`, "v");
  }

  protected slot(node: Node): string {
    return this.element(node);
  }

  protected unionCase(node: Node): string {
    return `let v = ${this.member("value")}; v = ${this.element(node)};
      j.depth--; return { kind: name, value: v };`;
  }
}
