// Answers a request with a route's output.

import { unwrap } from "../../core/result.ts";
import { isWorkerd } from "../../core/runtime.ts";
import { toJson } from "../../json/to_json.ts";
import { encode } from "../../schema/encode.ts";
import type { Schema } from "../../schema/types.ts";
import {
  allowsGzip,
  JSON_TYPE,
  MEDIA_TYPE,
  OCTET_TYPE,
  prefersJson,
  prefersOctets,
} from "../media_types.ts";
import { forReply } from "../options.ts";
import type { HandlerSettings } from "./handler_options.ts";
import type { Source } from "./plan.ts";
import type { HeaderFields } from "./responses.ts";

/** Which form a reply takes, and the request headers that decided it. */
export interface ReplyForm {
  readonly isJson: boolean;
  /** True if a binary reply is labelled as plain bytes, since some clients read any other type as text. */
  readonly isOctets?: boolean;
  readonly vary?: string | undefined;
}

export type Body = string | Uint8Array<ArrayBuffer>;

export function bytesOf(body: Body): Uint8Array<ArrayBuffer> {
  return typeof body === "string" ? new TextEncoder().encode(body) : body;
}

interface Responder {
  readonly request: Request;
  succeed(body: Body, fields: HeaderFields): Response;
}

/** Gzip gains too little on a shorter reply. */
const SHORTEST_COMPRESSED = 2048;

export function negotiate(
  request: Request,
  source: Source,
  { json }: HandlerSettings,
  ...streamTypes: [] | [json: string, binary: string]
): ReplyForm {
  // A GET is answered in the form of its query, so that its URL alone finds it in a cache.
  if (source.query !== undefined) return source;
  const accept = request.headers.get("accept");
  const wish = json && prefersJson(accept, ...streamTypes);
  const isJson = wish ?? source.isJson;
  // A cache could hand such a reply to a GET to a client that takes only our type.
  const isOctets = !isJson && prefersOctets(accept, streamTypes[1]) &&
    request.method !== "GET" && request.method !== "HEAD";
  const vary = wish === undefined
    ? "Accept, Content-Type"
    : json || isOctets
    ? "Accept"
    : undefined;
  return { isJson, isOctets, vary };
}

/** It throws if the value does not fit. */
export function reply(
  responder: Responder,
  schema: Schema<unknown, never>,
  value: unknown,
  { isJson, isOctets, vary }: ReplyForm,
  settings: HandlerSettings,
): Response | Promise<Response> {
  // A new object each time, since some servers add to it.
  const fields: HeaderFields = {
    "content-type": isJson ? JSON_TYPE : isOctets ? OCTET_TYPE : MEDIA_TYPE,
  };
  if (settings.compress) {
    vary = vary ? `${vary}, Accept-Encoding` : "Accept-Encoding";
  }
  if (vary) fields.vary = vary;

  const options = forReply(settings);
  const body = isJson
    ? JSON.stringify(unwrap(toJson(schema, value as never, options)))
    : unwrap(encode(schema, value as never, options));
  if (!settings.compress) return responder.succeed(body, fields);
  const bytes = bytesOf(body);
  const compresses = bytes.length >= SHORTEST_COMPRESSED &&
    allowsGzip(responder.request.headers.get("accept-encoding"));
  if (compresses) fields["content-encoding"] = "gzip";
  // workerd compresses whatever has a Content-Encoding.
  return compresses && !isWorkerd()
    ? gzip(bytes).then((zipped) =>
      responder.succeed(new Uint8Array(zipped), fields)
    )
    : responder.succeed(bytes, fields);
}

function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer> {
  const { readable, writable } = new CompressionStream("gzip");
  const writer = writable.getWriter();
  // The reading side reports any failure.
  Promise.all([writer.write(bytes), writer.close()]).catch(() => {});
  return new Response(readable).arrayBuffer();
}
