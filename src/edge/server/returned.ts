// What a user's function may return in place of a value. Other frameworks take that for a
// refusal, so it must not pass for a success. A framework or a realm may bring classes of its own.

import { classOf } from "../../core/errors.ts";
import { beneath, type Node } from "../../schema/node.ts";

export function isResponse(value: unknown): value is Response {
  return typeof value === "object" && value?.constructor !== Object &&
    (value instanceof Response || classOf(value) === "Response");
}

/** Names a value that looks like a refusal. */
export function refusalIn(
  value: unknown,
): "a Response" | "an Error" | "a failed Result" | undefined {
  if (typeof value !== "object" || value === null) return;
  if (isResponse(value)) return "a Response";
  const isError = value.constructor !== Object &&
    (value instanceof Error || classOf(value) === "Error");
  if (isError) return "an Error";
  return (value as { ok?: unknown }).ok === false
    ? "a failed Result"
    : undefined;
}

export function misuse(
  what: string,
  cause: unknown,
  isHandler = false,
): TypeError {
  const way = isHandler ? "throw, or return a Response" : "use fail";
  return new TypeError(`${what}; to refuse a call, ${way}`, { cause });
}

/** Throws if a route's answer looks like a refusal, and its schema would drop that. */
export function checkOutput(
  answer: unknown,
  output: Node | undefined,
  isHandler?: boolean,
): void {
  const refusal = droppedRefusalIn(answer, output);
  if (refusal) throw misuse(`The route returned ${refusal}`, answer, isHandler);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then ===
    "function";
}

function droppedRefusalIn(
  answer: unknown,
  output: Node | undefined,
): string | undefined {
  const refusal = refusalIn(answer);
  if (!refusal || !output) return refusal;
  const node = beneath(output, ({ kind }) => KEEP_THE_VALUE.includes(kind));
  const isResult = refusal === "a failed Result";
  const isDropped = node.kind === "dict" ? !isResult : node.kind === "record" &&
    node.fields.every(({ name, node }) =>
      ["optional", "nullable"].includes(node.layout().form) &&
      !(isResult && name === "ok")
    );
  return isDropped ? refusal : undefined;
}

const KEEP_THE_VALUE = ["optional", "nullable", "lazy", "refine", "constrain"];
