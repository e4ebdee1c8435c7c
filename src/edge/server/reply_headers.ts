import { addToList, weakened } from "./caching.ts";
import type { HeaderFields } from "./responses.ts";

/** They would describe another body than the one that is sent. */
const BODY_HEADERS = [
  "content-encoding",
  "content-length",
  "content-type",
  "transfer-encoding",
];

/** Each side adds to these. Any other header has the value that was set last. */
const LISTS = ["vary", "access-control-expose-headers"];

/** Joins the headers of `context` and the guard, those of the route, and our own. */
export function joinHeaders(
  shared: Headers | undefined,
  own: Headers | undefined,
  fields: HeaderFields,
): Headers {
  const headers = new Headers(shared);
  function add(value: string, name: string): void {
    if (LISTS.includes(name)) addToList(headers, name, value);
    else if (name === "set-cookie") headers.append(name, value);
    else headers.set(name, value);
  }
  own?.forEach(add);
  for (const name of BODY_HEADERS) headers.delete(name);
  for (const name in fields) add(fields[name]!, name);
  // A strong tag promises the very bytes that the route knows.
  const etag = fields["content-encoding"] && headers.get("etag");
  if (etag) headers.set("etag", weakened(etag));
  return headers;
}
