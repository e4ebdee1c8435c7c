// Answers a request with a route's output.

import { unwrap } from "../core/result.ts";
import { toJson } from "../reflect/to_json.ts";
import { encode, type EncodeOptions } from "../schema/encode.ts";
import { DEFAULT_MAX_DEPTH } from "../schema/stack.ts";
import type { Schema } from "../schema/types.ts";
import type { HandlerSettings } from "./handler_options.ts";
import {
  allowsGzip,
  JSON_TYPE,
  MEDIA_TYPE,
  prefersJson,
} from "./media_types.ts";

/** Which form a reply takes, and the request headers that decided it. */
export interface ReplyForm {
  readonly isJson: boolean;
  readonly vary?: string;
}

export type HeaderFields = Record<string, string>;

/** Gzip gains too little on a shorter reply. */
const SHORTEST_COMPRESSED = 2048;

export function negotiate(
  request: Request,
  cameAsJson: boolean,
  { json }: HandlerSettings,
): ReplyForm {
  if (!json) return { isJson: false };
  const wish = prefersJson(request.headers.get("accept"));
  return {
    isJson: wish ?? cameAsJson,
    vary: wish === undefined ? "Accept, Content-Type" : "Accept",
  };
}

/** A low limit is meant for senders, not for one's own values. */
export function ownLimits(
  { maxDepth }: { maxDepth: number },
): EncodeOptions | undefined {
  return maxDepth > DEFAULT_MAX_DEPTH ? { maxDepth } : undefined;
}

/** It throws if the value does not fit. */
export function bodyOf(
  schema: Schema<unknown, never>,
  value: unknown,
  isJson: boolean,
  settings: HandlerSettings,
): string | Uint8Array<ArrayBuffer> {
  const options = ownLimits(settings);
  return isJson
    ? JSON.stringify(unwrap(toJson(schema, value as never, options)))
    : unwrap(encode(schema, value as never, options));
}

/** It throws if the value does not fit. `complete` may add to the headers. */
export function reply(
  request: Request,
  schema: Schema<unknown, never>,
  value: unknown,
  { isJson, vary }: ReplyForm,
  settings: HandlerSettings,
  complete: (fields: HeaderFields) => HeadersInit = (fields) => fields,
): Response | Promise<Response> {
  let body = bodyOf(schema, value, isJson, settings);
  // A new object each time, since some servers add to it.
  const fields: HeaderFields = {
    "content-type": isJson ? JSON_TYPE : MEDIA_TYPE,
  };
  if (vary) fields.vary = vary;
  if (settings.compress) {
    fields.vary = vary ? `${vary}, Accept-Encoding` : "Accept-Encoding";
    if (typeof body === "string") body = new TextEncoder().encode(body);
    if (
      body.length >= SHORTEST_COMPRESSED && globalThis.CompressionStream &&
      allowsGzip(request.headers.get("accept-encoding"))
    ) {
      fields["content-encoding"] = "gzip";
      // workerd compresses whatever has that header.
      if (globalThis.navigator?.userAgent !== "Cloudflare-Workers") {
        return gzip(body).then((compressed) =>
          new Response(compressed, { headers: complete(fields) })
        );
      }
    }
  }
  return new Response(body, { headers: complete(fields) });
}

function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer> {
  const { readable, writable } = new CompressionStream("gzip");
  const writer = writable.getWriter();
  // The reading side reports any failure.
  Promise.all([writer.write(bytes), writer.close()]).catch(() => {});
  return new Response(readable).arrayBuffer();
}
