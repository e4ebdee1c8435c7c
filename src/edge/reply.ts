// Answers a request with a route's output.

import { success, unwrap } from "../core/result.ts";
import { IS_BUN, IS_DENO, isWorkerd } from "../core/runtime.ts";
import { toJson } from "../json/to_json.ts";
import { withMessage } from "../schema/encode.ts";
import type { Schema } from "../schema/types.ts";
import type { HandlerSettings } from "./handler_options.ts";
import {
  allowsGzip,
  JSON_TYPE,
  MEDIA_TYPE,
  OCTET_TYPE,
  prefersJson,
  prefersOctets,
} from "./media_types.ts";
import { forReply } from "./options.ts";
import { type HeaderFields, NO_STORE } from "./responses.ts";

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

/** Makes the Response of a success. It must copy or send the body at once. */
export interface Responder {
  succeed(body: Body, fields: HeaderFields): Response;
}

const PLAIN_RESPONDER: Responder = {
  succeed: (body, fields) => responseOf(body, Object.assign(fields, NO_STORE)),
};

/** Gzip gains too little on a shorter reply. */
const SHORTEST_COMPRESSED = 2048;

export function negotiate(
  request: Request,
  cameAsJson: boolean,
  { json }: HandlerSettings,
  ...streamTypes: [] | [json: string, binary: string]
): ReplyForm {
  const accept = request.headers.get("accept");
  const wish = json && prefersJson(accept, ...streamTypes);
  const isJson = wish ?? cameAsJson;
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
  request: Request,
  schema: Schema<unknown, never>,
  value: unknown,
  { isJson, isOctets, vary }: ReplyForm,
  settings: HandlerSettings,
  responder: Responder = PLAIN_RESPONDER,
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
      bytes.length >= SHORTEST_COMPRESSED && globalThis.CompressionStream &&
      allowsGzip(request.headers.get("accept-encoding"))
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

/** Deno takes microseconds to read any headers but a lone Content-Type, and less to have them set. */
export function responseOf(
  body: Body,
  headers: HeaderFields | Headers,
): Response {
  if (typeof body === "object" && "json" in body) {
    return Response.json(body.json, { headers });
  }
  if (!IS_DENO || headers instanceof Headers) {
    return new Response(body, { headers });
  }
  const response = new Response(body, {
    headers: { "content-type": headers["content-type"]! },
  });
  for (const name of Object.keys(headers)) {
    if (name !== "content-type") response.headers.set(name, headers[name]!);
  }
  return response;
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
