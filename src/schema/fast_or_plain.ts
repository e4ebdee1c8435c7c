import { FAILED, type Failed } from "./decoding.ts";
import { HookLog } from "./hook_log.ts";

/**
 * Tries a fast reading, which may give `FAILED` or throw. The plain reading then meets the
 * same fault and reports it. Hooks that ran the first time are answered from a log.
 */
export function readFastOrPlain<Input, Output>(
  input: Input,
  hasHooks: boolean,
  fast: (input: Input, hooks: HookLog | undefined) => Output | Failed,
  plain: (input: Input, hooks: HookLog | undefined) => Output,
): Output {
  const hooks = hasHooks ? new HookLog() : undefined;
  try {
    const output = fast(input, hooks);
    if (output !== FAILED) return output;
  } catch {
    // The plain reading decides what is an error.
  }
  hooks?.rewind();
  return plain(input, hooks);
}
