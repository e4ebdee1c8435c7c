// An unwanted body is read, and dropped as it comes, so that its connection stays whole.

import type { Chunks, Step } from "./sources.ts";

/** When to stop reading a body that nobody wants. */
export interface DrainLimits {
  mostBytes: number;
  longestPauseMs: number;
  /** For the whole body. */
  timeoutMs: number;
}

/** True if the body has ended within the limits. A source that fails has ended too. */
export async function drain(
  chunks: Chunks,
  { mostBytes, longestPauseMs, timeoutMs }: DrainLimits,
): Promise<boolean> {
  const deadline = Date.now() + timeoutMs;
  for (let size = 0; size <= mostBytes;) {
    const wait = Math.min(longestPauseMs, deadline - Date.now());
    let timer: ReturnType<typeof setTimeout> | undefined;
    const step = wait > 0 &&
      await new Promise<Partial<Step> | void>((resolve) => {
        if (wait < Infinity) timer = setTimeout(resolve, wait);
        Promise.resolve(chunks.next()).then(
          resolve,
          () => resolve({ done: true }),
        );
      });
    clearTimeout(timer);
    if (!step) break;
    if (step.done) return true;
    size += (step.value as Uint8Array).length;
  }
  return false;
}
