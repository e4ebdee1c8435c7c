// Which route a request is for, and where its input is.

import { JSON_TYPE, mediaTypeOf } from "../../edge/media_types.ts";
import { refuseType } from "../../edge/request_body.ts";
import { type Refusal, refusal } from "../../edge/responses.ts";
import { type Query, readQuery } from "./query.ts";
import type { ServedRoute, Server } from "./server.ts";

export interface Source {
  isJson: boolean;
  /** Without it, the input is in the body. */
  query: Query | undefined;
}

const BINARY_BODY: Source = { isJson: false, query: undefined };
const JSON_BODY: Source = { isJson: true, query: undefined };

/** Where a character first stands in a URL, or the end of what precedes its fragment. */
function positionOf(character: "?" | "#", url: string): number {
  const at = url.indexOf(character);
  const fragment = url.indexOf("#");
  const end = fragment < 0 ? url.length : fragment;
  return at < 0 || at > end ? end : at;
}

/** Parsing the whole URL would cost a microsecond or two. */
export function planFor(
  { base, plans }: Server,
  { url }: Request,
): ServedRoute | undefined {
  const start = url.indexOf("/", url.indexOf("//") + 2);
  if (!url.startsWith(base, start)) return;
  const path = url.slice(start + base.length, positionOf("?", url));
  // Some clients escape the one character of an identifier that is no letter, digit or underscore.
  return plans.get(path) ?? plans.get(path.replaceAll("%24", "$"));
}

/** Gives a refusal if nothing may run for this request. */
export function sourceOf(
  request: Request,
  { route, settings }: ServedRoute,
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
  const found = readQuery(
    url.slice(positionOf("?", url) + 1, positionOf("#", url)),
    settings.json,
    route.input !== undefined,
  );
  return typeof found === "string"
    ? refusal(400, { kind: "invalid-query", detail: found })
    : { isJson: typeof found.query === "string", query: found.query };
}
