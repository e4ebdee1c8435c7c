// Other frameworks let a function refuse a call by what it returns. Here only `fail` does,
// so such a return must not pass for a success.

import { isError, isResponse } from "../../edge/returned.ts";
import { beneath, type Node } from "../../schema/node.ts";

function misuse(who: string, what: string, cause: unknown): TypeError {
  return new TypeError(`${who} returned ${what}; to refuse a call, use fail`, {
    cause,
  });
}

export function checkContext(context: unknown): void {
  if (isResponse(context)) throw misuse("context", "a Response", context);
}

export function checkGuard(name: string, given: unknown): void {
  const who = `The guard ${name}`;
  if (!given) throw new TypeError(`${who} gave nothing, and did not fail`);
  if (isResponse(given)) throw misuse(who, "a Response", given);
  if (isError(given)) throw misuse(who, "an Error", given);
  if ((given as { ok?: unknown }).ok === false) {
    throw misuse(who, "an object whose ok is false", given);
  }
}

/** Without a schema, the value would be dropped. */
export function checkOutput(value: unknown, schema: Node | undefined): void {
  if (isResponse(value) && (!schema || takesAnyObject(schema))) {
    throw misuse("The route", "a Response", value);
  }
  if (!schema && isError(value)) throw misuse("The route", "an Error", value);
}

const KEEP_THE_VALUE = ["optional", "nullable", "lazy", "refine", "constrain"];

function takesAnyObject(schema: Node): boolean {
  const node = beneath(schema, ({ kind }) => KEEP_THE_VALUE.includes(kind));
  return node.kind === "dict" ||
    node.kind === "record" &&
      node.fields.every((field) =>
        ["optional", "nullable"].includes(field.node.layout().form)
      );
}
