// A server that answers before it has read a request's body closes the connection. A proxy
// that is still sending then sees a reset, and gives its client a 502 in place of the answer.

import { drain, type DrainLimits } from "../stream/drain.ts";
import { openSource } from "../stream/sources.ts";

/** nginx passes on no larger body by default. */
const LARGEST_PROXIED_BODY = 2 ** 20;

/** Draining is for proxies, which hold the whole body already and so never pause for this long. */
const LONGEST_PAUSE_MS = 500;

/** Undefined unless the body is short enough, and comes over a connection that it could break. */
export function drainLimitsOf(
  { headers }: Request,
  timeoutMs: number,
): DrainLimits | undefined {
  const length = Number(headers.get("content-length"));
  const isWorthDraining = length > 0
    ? length <= LARGEST_PROXIED_BODY
    : headers.has("transfer-encoding");
  return isWorthDraining
    ? {
      mostBytes: LARGEST_PROXIED_BODY,
      longestPauseMs: LONGEST_PAUSE_MS,
      timeoutMs,
    }
    : undefined;
}

/** Gives a promise if nobody has touched the request's body, and it must be dropped. It never rejects. */
export function dropBody(
  request: Request,
  timeout: number,
): Promise<void> | undefined {
  if (request.method === "GET" || request.bodyUsed) return;
  const limits = drainLimitsOf(request, timeout);
  const chunks = limits && openSource(request);
  if (typeof chunks !== "object") return;
  return drain(chunks, limits!)
    .then((hasEnded) =>
      chunks.close(hasEnded ? undefined : new Error("The body is not wanted"))
    )
    .catch(() => {});
}
