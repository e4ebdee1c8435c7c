// How the kinds that run a user's code do so, and what they do when it throws.

import { describeThrown } from "../core/errors.ts";
import type { Decoding, Failed } from "./decoding.ts";
import type { Encoding } from "./encoding.ts";
import { isStackFull, isStackOverflow } from "./stack.ts";

export interface HookRunner {
  run<T>(hook: (value: unknown) => T, value: unknown): T;
}

export function runOnRead<T>(
  { replay }: Decoding,
  hook: (value: unknown) => T,
  value: unknown,
): T {
  return replay ? replay.run(hook, value) : hook(value);
}

export function threwOnRead(
  decoding: Decoding,
  start: number,
  hook: string,
  cause: unknown,
): Failed {
  if (isStackOverflow(cause, decoding.depth) && isStackFull()) throw cause;
  const problem = `was refused by ${hook}: ${describeThrown(cause)}`;
  return decoding.fail(start, "value", problem, {
    kind: "invalid-value",
    cause,
  });
}

export function threwOnWrite(
  encoding: Encoding,
  hook: string,
  cause: unknown,
): false {
  if (isStackOverflow(cause, encoding.depth) && isStackFull()) throw cause;
  const message = `${hook} threw ${describeThrown(cause)}`;
  return encoding.fail({ kind: "invalid-value", message, cause });
}
