/**
 * Comes before cancelling a source. Node's `Readable.toWeb` throws an uncaught
 * error if it is cancelled in the task that resumed it (nodejs/node 64529).
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    // Fake timers never fire, and some runtimes have no MessageChannel.
    const channel = globalThis.MessageChannel && new MessageChannel();
    const timer = setTimeout(done);
    function done(): void {
      clearTimeout(timer);
      channel?.port1.close();
      channel?.port2.close();
      resolve();
    }
    if (!channel) return;
    channel.port1.onmessage = done;
    channel.port2.postMessage(0);
  });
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

/** Rejects with the signal's reason once it aborts, even if what is pending ignores it. */
export function unlessAborted<T>(
  pending: T | PromiseLike<T>,
  signal: AbortSignal | null | undefined,
): T | PromiseLike<T> {
  if (!signal) return pending;
  return new Promise((resolve, reject) => {
    Promise.resolve(pending).then(resolve, reject).finally(
      watch(signal, reject),
    );
  });
}
