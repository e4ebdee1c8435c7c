// How the kinds that run a user's code do so, and what they do when it throws.

import { describeThrown } from "../core/errors.ts";
import type { Failed, Input } from "./input.ts";
import type { Output } from "./output.ts";
import { isStackFull, isStackOverflow } from "./stack.ts";

export interface HookRunner {
  run<T>(hook: (value: unknown) => T, value: unknown): T;
}

export function runOnRead<T>(
  { replay }: Input,
  hook: (value: unknown) => T,
  value: unknown,
): T {
  return replay ? replay.run(hook, value) : hook(value);
}

export function threwOnRead(
  input: Input,
  start: number,
  hook: string,
  cause: unknown,
): Failed {
  if (isStackOverflow(cause, input.depth) && isStackFull()) throw cause;
  const problem = `was refused by ${hook}: ${describeThrown(cause)}`;
  return input.fail(start, "value", problem, { kind: "invalid-value", cause });
}

export function threwOnWrite(
  output: Output,
  hook: string,
  cause: unknown,
): false {
  if (isStackOverflow(cause, output.depth) && isStackFull()) throw cause;
  const message = `${hook} threw ${describeThrown(cause)}`;
  return output.fail({ kind: "invalid-value", message, cause });
}
