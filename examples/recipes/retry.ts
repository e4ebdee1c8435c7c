// Retries a call that changes nothing, such as a GET: `retried(() => api.getProduct({ id }))`.

import type { Result } from "@nir3x/variantvector";

type Failed = { kind: string; status?: number; retryAfter?: string };

const PASSING_KINDS = ["request-failed", "read-failed"];
const PASSING_STATUSES = [429, 502, 503, 504];
const LONGEST_WAIT_MS = 30_000;

export async function retried<R extends Result<unknown, Failed>>(
  call: () => Promise<R>,
  retries = 3,
): Promise<R> {
  for (let attempt = 0;; attempt++) {
    const result = await call();
    if (result.ok || attempt === retries) return result;
    const { kind, status = 0, retryAfter } = result.error;
    const mayPass = PASSING_KINDS.includes(kind) ||
      PASSING_STATUSES.includes(status);
    // Chance keeps many clients from coming back all at once.
    const wait = millisecondsOf(retryAfter) ??
      200 * 2 ** attempt * Math.random();
    if (!mayPass || wait > LONGEST_WAIT_MS) return result;
    await new Promise((later) => setTimeout(later, wait));
  }
}

/** Retry-After holds seconds or a date. */
function millisecondsOf(retryAfter = ""): number | undefined {
  const wait = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(wait, 0);
}
