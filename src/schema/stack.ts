import { DEFAULT_MAX_DEPTH } from "../core/options.ts";

/**
 * True if a raised `maxDepth` may have let the call stack fill up first.
 * Firefox throws an InternalError for that, and other engines a RangeError.
 */
export function isStackOverflow(thrown: unknown, depth: number): boolean {
  return depth > DEFAULT_MAX_DEPTH && thrown instanceof Error &&
    (thrown instanceof RangeError || thrown.name === "InternalError");
}

/** Tells, close to the throw, an overflow from a RangeError of a hook's own. */
export function isStackFull(): boolean {
  const descend = (calls: number): number => calls && descend(calls - 1) + 1;
  try {
    // Compiling a function on its first call needs far more than a frame.
    return descend(2000) < 0;
  } catch {
    return true;
  }
}

/** Generated code leaves deeper values to the plain schema, which knows how to run out of stack. */
export const DEEPEST_GENERATED = 256;
