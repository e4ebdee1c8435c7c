// A server that answers before it has read a request's body closes the connection. A proxy
// that is still sending then sees a reset, and gives its client a 502 in place of the answer.
// So an unwanted body is read, and dropped as it comes.

import { type Chunks, openSource } from "../stream/sources.ts";

/** nginx passes on no larger body by default. */
const MOST_DRAINED_BYTES = 2 ** 20;

/** A proxy holds the whole body already, so a sender that pauses for this long is none. */
const LONGEST_PAUSE_MS = 500;

/** True for a body that is short enough, and comes over a connection that it could break. */
export function isWorthDraining({ headers }: Request): boolean {
  const length = Number(headers.get("content-length"));
  return length > 0
    ? length <= MOST_DRAINED_BYTES
    : headers.has("transfer-encoding");
}

/** Gives a promise if nobody has touched the request's body, and it must be dropped. It never rejects. */
export function dropBody(
  request: Request,
  timeout: number,
): Promise<void> | undefined {
  if (
    request.method === "GET" || request.bodyUsed || !isWorthDraining(request)
  ) return;
  const chunks = openSource(request);
  if (typeof chunks === "string") return;
  return drain(chunks, timeout)
    .then((hasEnded) =>
      chunks.close(hasEnded ? undefined : new Error("The body is not wanted"))
    )
    .catch(() => {});
}

/** Reads on for at most `timeout` milliseconds. True if the body has ended by then. */
export async function drain(chunks: Chunks, timeout: number): Promise<boolean> {
  const deadline = Date.now() + timeout;
  for (let size = 0; size <= MOST_DRAINED_BYTES;) {
    const wait = Math.min(LONGEST_PAUSE_MS, deadline - Date.now());
    const step = wait > 0 && await nextWithin(chunks, wait);
    if (!step) break;
    if (step.done) return true;
    size += (step.value as Uint8Array).length;
  }
  return false;
}

/** A source that fails has ended too. */
function nextWithin(
  chunks: Chunks,
  wait: number,
): Promise<IteratorResult<unknown> | undefined> {
  let timer: ReturnType<typeof setTimeout>;
  return new Promise<IteratorResult<unknown> | undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), wait);
    Promise.resolve(chunks.next()).then(
      resolve,
      () => resolve({ done: true, value: undefined }),
    );
  }).finally(() => clearTimeout(timer));
}
