/**
 * Comes before cancelling a source. Node's `Readable.toWeb` throws an uncaught
 * error if it is cancelled in the task that resumed it (nodejs/node 64529).
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Calls `stop` when the signal aborts, or has. Returns a function that ends the watch. */
export function watch(
  signal: AbortSignal | null | undefined,
  stop: (reason: unknown) => void,
): () => void {
  const onAbort = (): void => stop(signal!.reason);
  if (signal?.aborted) onAbort();
  else signal?.addEventListener("abort", onAbort);
  return () => signal?.removeEventListener("abort", onAbort);
}
