import { isWorkerd } from "../core/runtime.ts";
import type { JsonCode, Node, Steps } from "../schema/node.ts";
import { JsonReaderGenerator } from "./json_readers.ts";
import { JsonWriterGenerator } from "./json_writers.ts";

type Direction = "read" | "write";

/** Many schemas never meet JSON, so its code is made at the first use. */
export function jsonCodeOf(node: Node): Steps["jsonCode"] {
  return {
    read: once(() => new JsonReaderGenerator().build(node)),
    write: once(() => new JsonWriterGenerator().build(node)),
  };
}

/** workerd generates code only at start-up, so there it cannot wait. */
export function prepareJson(node: Node, ...directions: Direction[]): Node {
  if (isWorkerd()) { for (const each of directions) node.jsonCode?.[each](); }
  return node;
}

function once(generate: () => JsonCode): () => JsonCode | undefined {
  let code: JsonCode | undefined | null = null;
  return () => {
    try {
      return code === null ? code = generate() : code;
    } catch {
      return code = undefined;
    }
  };
}
