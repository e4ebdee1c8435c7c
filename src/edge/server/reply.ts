// Answers a request with a route's output.

import { success, unwrap } from "../../core/result.ts";
import { IS_BUN, isWorkerd } from "../../core/runtime.ts";
import { toJson } from "../../json/to_json.ts";
import { withMessage } from "../../schema/encode.ts";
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

/** JSON that is not text yet is left to `Response.json`, which on Bun takes two thirds of the time. */
export type Body = string | Uint8Array<ArrayBuffer> | { json: unknown };

export function bytesOf(body: Body): Uint8Array<ArrayBuffer> {
  if (ArrayBuffer.isView(body)) return body;
  const text = typeof body === "string" ? body : JSON.stringify(body.json);
  return new TextEncoder().encode(text);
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

  function send(body: Body): Response | Promise<Response> {
    if (!settings.compress) return responder.succeed(body, fields);
    const bytes = bytesOf(body);
    if (
      bytes.length >= SHORTEST_COMPRESSED &&
      allowsGzip(responder.request.headers.get("accept-encoding"))
    ) {
      fields["content-encoding"] = "gzip";
      // workerd compresses whatever has a Content-Encoding.
      if (!isWorkerd()) {
        return gzip(bytes.slice()).then((compressed) =>
          responder.succeed(new Uint8Array(compressed), fields)
        );
      }
    }
    return responder.succeed(bytes, fields);
  }

  const options = forReply(settings);
  if (isJson) {
    const json = unwrap(toJson(schema, value as never, options));
    return send(IS_BUN ? { json } : JSON.stringify(json));
  }
  return unwrap(
    withMessage(schema, value, options, (writer) =>
      success(send(
        copiesItsBody()
          ? writer.buffer.subarray(0, writer.position)
          : writer.copy(),
      ))),
  );
}

let probed: typeof Response | undefined;
let copying: typeof Response | undefined;

/**
 * True once the Response class was seen to copy its body, as the standard says. Scratch
 * memory then needs no copy of ours, which is a tenth of a request's cost. Hono's class for Node does not copy.
 */
function copiesItsBody(): boolean {
  if (Response !== probed) {
    const Class = probed = Response;
    const bytes = new Uint8Array(1024);
    const response = new Class(bytes);
    bytes[0] = 1;
    response.arrayBuffer().then(
      (buffer) => copying = new Uint8Array(buffer)[0] === 0 ? Class : undefined,
      () => {},
    );
  }
  return Response === copying;
}

function gzip(bytes: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer> {
  const { readable, writable } = new CompressionStream("gzip");
  const writer = writable.getWriter();
  // The reading side reports any failure.
  Promise.all([writer.write(bytes), writer.close()]).catch(() => {});
  return new Response(readable).arrayBuffer();
}
