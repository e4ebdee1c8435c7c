// Standard Schema's `validate`.

import { Writer } from "../wire/writer.ts";
import { decode } from "./decode.ts";
import { encode } from "./encode.ts";
import { Encoding } from "./encoding.ts";
import type { Node } from "./node.ts";
import { DEFAULT_MAX_DEPTH } from "./stack.ts";
import type { Schema } from "./types.ts";

const MOST_ISSUES = 100;

export function validate(
  schema: Schema<unknown, unknown>,
  value: unknown,
): object {
  const bytes = encode(schema, value);
  if (bytes.ok) {
    const result = decode(schema, bytes.value, {
      maxElements: Infinity,
      keepUnknown: true,
    });
    return result.ok ? { value: result.value } : { issues: [result.error] };
  }
  const survey = new Survey(new Writer(), DEFAULT_MAX_DEPTH);
  survey.staysPlain = true;
  survey.member(
    {
      write: (encoding, value) => encoding.message(schema as never, value),
    } as Node,
    [value],
    0,
  );
  return { issues: [bytes.error, ...survey.issues.slice(1, MOST_ISSUES)] };
}

/** Notes the fault of a field or an item, and goes on with the next. */
class Survey extends Encoding {
  override issues: object[] = [];
  readonly #path: (string | number)[] = [];

  override member(
    node: Node,
    parent: object,
    key: string | number,
    isField?: boolean,
  ): boolean {
    const { depth } = this;
    this.#path.push(key);
    if (!super.member(node, parent, key, isField)) {
      this.within(-1, ...this.#path.slice(1));
      this.issues.push(this.failure().error);
      this.fault = this.trail = undefined;
      this.depth = depth;
    }
    this.#path.pop();
    return this.issues.length < MOST_ISSUES;
  }
}
