// Calls a service's handler with no server between.

type Handle = (request: Request) => Promise<Response>;

export const through = (handle: Handle) => ({
  fetch: (url: string, init: RequestInit) =>
    handle(new Request(new URL(url, "http://localhost/"), init)),
});

export const get = (handle: Handle, path: string, init?: RequestInit) =>
  handle(new Request(`http://localhost/${path}`, init));

export const postJson = (
  handle: Handle,
  path: string,
  body = "",
  init?: RequestInit,
) =>
  get(handle, path, {
    method: "POST",
    body,
    headers: { "content-type": "application/json" },
    ...init,
  });

/** Each value, or the kind of an error. */
export async function gistOf(
  results: AsyncIterable<
    { ok: true; value: unknown } | { ok: false; error: { kind: string } }
  >,
) {
  const seen = [];
  for await (const result of results) {
    seen.push(result.ok ? result.value : result.error.kind);
  }
  return seen;
}

export const never = () => new Promise<never>(() => {});
