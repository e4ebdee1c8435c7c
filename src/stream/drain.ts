// Lets go of a body that is not wanted. A server that answers before it has read a request
// closes the connection, and a proxy that is still sending then gives its client a 502.

import { Deadline } from "./deadline.ts";
import { type Chunks, openSource } from "./sources.ts";

/** nginx passes on no larger body by default. */
const LARGEST_PROXIED_BODY = 1_048_576;

/** A proxy holds the whole body already, and so never pauses for this long. */
const LONGEST_PAUSE_MS = 500;

/** A sender that goes on for longer after a fault loses its connection. Node has timeouts of its own. */
const LARGEST_NODE_BODY = 67_108_864;

/** Cancels the rest of a source. Given a deadline, it is a request whose answer waits for that rest. */
export function dropRest(
  chunks: Chunks,
  source: unknown,
  deadline?: Deadline,
): Promise<void> | void {
  const { method, socket } = source as { method?: unknown; socket?: unknown };
  // A Node server takes a connection's next request only after all of this one. The answer need not wait.
  if (typeof method === "string" && socket) {
    return void drain(
      chunks,
      new Deadline(Infinity),
      LARGEST_NODE_BODY,
      Infinity,
    );
  }
  return deadline && isWorthDraining(source as Request)
    ? drain(chunks, deadline, LARGEST_PROXIED_BODY, LONGEST_PAUSE_MS)
    : chunks.cancel();
}

/** Gives a promise if nobody has touched a request's body, and it must be dropped. It never rejects. */
export function dropBody(
  request: Request,
  timeout: number,
): Promise<void> | undefined {
  if (request.method === "GET" || request.bodyUsed) return;
  const chunks = isWorthDraining(request) && openSource(request);
  if (typeof chunks !== "object") return;
  const deadline = new Deadline(timeout);
  return drain(chunks, deadline, LARGEST_PROXIED_BODY, LONGEST_PAUSE_MS)
    .finally(() => deadline.release());
}

/** True if the body is short enough, and comes over a connection that it could break. */
function isWorthDraining({ headers }: Request): boolean {
  const length = Number(headers.get("content-length"));
  return length > 0
    ? length <= LARGEST_PROXIED_BODY
    : headers.has("transfer-encoding");
}

async function drain(
  chunks: Chunks,
  deadline: Deadline,
  mostBytes: number,
  longestPause: number,
): Promise<void> {
  try {
    for (let size = 0; size <= mostBytes;) {
      const { done, value } = await deadline.wait(chunks.next(), longestPause);
      if (done) return;
      size += (value as Uint8Array).length;
    }
  } catch {
    // It failed or stalled, and is cancelled like one that is too long.
  }
  await chunks.cancel();
}
