// Runs a user's hooks, and looks at what a user threw. Nothing here throws.

/** Runs a hook, which may be async, without waiting for it. */
export function attempt(
  hook: () => unknown,
  onThrow: (thrown: unknown) => unknown,
): Promise<unknown> {
  return new Promise((resolve) => resolve(hook())).catch(onThrow);
}

/** The `waitUntil` of a platform's argument, such as a Worker's `ctx`. */
export function waitUntilAmong(
  platformArguments: unknown[],
): ((work: Promise<unknown>) => void) | undefined {
  type Owner = { waitUntil(work: Promise<unknown>): void };
  // A Worker's `env` comes first, and may have a binding of any name.
  const owner = (platformArguments as Owner[]).findLast((each) =>
    typeof each?.waitUntil === "function"
  );
  return owner &&
    ((work) => void attempt(() => owner.waitUntil(work), () => {}));
}

/** Throwing is how most code answers an abort, and is no fault. */
export function isAbortBy(signal: AbortSignal, thrown: unknown): boolean {
  if (!signal.aborted) return false;
  try {
    const { name, cause } = Object(thrown) as Error;
    return name === "AbortError" || thrown === signal.reason ||
      cause === signal.reason;
  } catch {
    return false;
  }
}
