export const DEFAULT_MAX_DEPTH = 64;

/**
 * True if a raised `maxDepth` let the call stack fill up first. Firefox throws
 * an InternalError for that, and other engines a RangeError.
 */
export function isStackOverflow(thrown: unknown, depth: number): boolean {
  return depth > DEFAULT_MAX_DEPTH && thrown instanceof Error &&
    /stack|recursion/.test(thrown.message);
}
