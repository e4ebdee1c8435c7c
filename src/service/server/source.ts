// Which route a request is for, and where its input is.

import { JSON_TYPE, mediaTypeOf } from "../../edge/media_types.ts";
import { refuseType } from "../../edge/request_body.ts";
import { type Refusal, refusal } from "../../edge/responses.ts";
import { type Query, readQuery } from "./query.ts";
import type { Plan, Server } from "./server.ts";

/** The input is in the query, or if this has no bytes, in the body. */
export type Source = Query | { isJson: boolean; bytes?: undefined };

const BINARY_BODY: Source = { isJson: false };
const JSON_BODY: Source = { isJson: true };

/** Where a character first stands in a URL, or the end of what precedes its fragment. */
function positionOf(character: "?" | "#", url: string): number {
  const [at, fragment] = [url.indexOf(character), url.indexOf("#")];
  const end = fragment < 0 ? url.length : fragment;
  return at < 0 || at > end ? end : at;
}

/** Parsing the whole URL would cost a microsecond or two. */
export function planFor(
  { base, plans }: Server,
  { url }: Request,
): Plan | undefined {
  const start = url.indexOf("/", url.indexOf("//") + 2);
  if (!url.startsWith(base, start)) return;
  const path = url.slice(start + base.length, positionOf("?", url));
  // Some clients escape the one character of an identifier that is no letter, digit or underscore.
  return plans.get(path) ?? plans.get(path.replaceAll("%24", "$"));
}

/** Gives a refusal if nothing may run for this request. */
export function sourceOf(
  request: Request,
  { route, settings }: Plan,
): Source | Refusal {
  const { method } = request;
  if (method === "POST") {
    const type = mediaTypeOf(request);
    return refuseType(type, settings) ??
      (type === JSON_TYPE ? JSON_BODY : BINARY_BODY);
  }
  if (!route.method || method !== "GET" && method !== "HEAD") {
    const allow = route.method ? "GET, HEAD, POST" : "POST";
    return refusal(405, {
      kind: "method-not-allowed",
      detail: `This route takes ${allow}`,
    }, { allow });
  }
  const { url } = request;
  const query = readQuery(
    url.slice(positionOf("?", url) + 1, positionOf("#", url)),
    settings.json,
  );
  return typeof query === "string"
    ? refusal(400, { kind: "invalid-query", detail: query })
    : query;
}
