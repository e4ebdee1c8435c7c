// Sends a request so that its route runs at most once, and a success means that it ran.

import { IS_DENO } from "../../core/runtime.ts";
import { unlessAborted } from "../../stream/waiting.ts";
import { discard } from "./status_error.ts";

type Body = Uint8Array<ArrayBuffer> | string | undefined;

export interface Sending extends Omit<RequestInit, "body"> {
  method: string;
  headers: Headers;
  fetch?:
    | ((url: string, init: RequestInit) => Response | PromiseLike<Response>)
    | undefined;
}

/** As in `fetch`. */
const MOST_REDIRECTS = 20;

export const isGet = (method: string): boolean => /^(GET|HEAD)$/i.test(method);

/**
 * After a 301, 302 or 303, `fetch` goes on with a GET. If the reply has no output, nothing would
 * show that, so only a 307 or a 308 is followed. A page cannot see a redirect, and must leave it to `fetch`.
 */
export async function send(
  url: string,
  body: Body,
  sending: Sending,
  hasOutput: boolean,
): Promise<Response> {
  const { method, headers, redirect } = sending;
  if (hasOutput || isGet(method) || redirect || globalThis.location) {
    return await sendOnce(url, body, sending);
  }
  for (let redirects = 0;; redirects++) {
    const reply = await sendOnce(url, body, { ...sending, redirect: "manual" });
    const location = (reply.status === 307 || reply.status === 308) &&
      redirects < MOST_REDIRECTS && reply.headers.get("location");
    if (!location) return reply;
    await discard(reply);
    const next = new URL(location, url);
    if (!/^https?:$/.test(next.protocol)) return reply;
    if (next.origin !== new URL(url).origin) {
      for (const name of CREDENTIALS) headers.delete(name);
    }
    url = next.href;
  }
}

const CREDENTIALS = ["authorization", "cookie", "proxy-authorization", "host"];

async function sendOnce(
  url: string,
  body: Body,
  { fetch, ...init }: Sending,
): Promise<Response> {
  const { signal, method } = init;
  let sent: BodyInit | null = body ?? null;
  if (IS_DENO && !isGet(method)) {
    // Deno sends any other body again if a reused connection closes, though the route may have run.
    sent = new Blob([body ?? ""]);
  } else if (typeof body === "object" && detachesBodies()) {
    sent = await new Response(body).blob();
  }
  if (signal?.aborted) throw signal.reason;
  const reply = Promise.resolve(
    (fetch ?? globalThis.fetch)(url, { ...init, body: sent }),
  );
  try {
    return await unlessAborted(reply, signal);
  } catch (cause) {
    // A reply that comes after all would hold its connection.
    reply.then(discard).catch(() => {});
    throw cause;
  }
}

/** The fetch of Node 20 and 22 uses up a body's bytes, and so cannot send them again after a 307. */
function detachesBodies(): boolean {
  const { process } = globalThis as {
    process?: { versions?: { undici?: string } };
  };
  return parseInt(process?.versions?.undici ?? "") < 7;
}
