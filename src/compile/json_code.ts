import { isWorkerd } from "../core/runtime.ts";
import type { JsonCode, Node, Steps } from "../schema/node.ts";
import { JsonReaderGenerator } from "./json_readers.ts";
import { JsonWriterGenerator } from "./json_writers.ts";

export function jsonCodeOf(node: Node): Steps["jsonCode"] {
  return {
    read: onFirstUse(() => new JsonReaderGenerator().build(node)),
    write: onFirstUse(() => new JsonWriterGenerator().build(node)),
  };
}

/** Many schemas never meet JSON, so they wait. workerd cannot, as it generates code only at start-up. */
function onFirstUse(generate: () => JsonCode): () => JsonCode | undefined {
  let code: JsonCode | undefined | null = null;
  function generateOnce(): JsonCode | undefined {
    try {
      return code === null ? code = generate() : code;
    } catch {
      return code = undefined;
    }
  }
  if (isWorkerd()) generateOnce();
  return generateOnce;
}
