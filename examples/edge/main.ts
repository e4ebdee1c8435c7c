// An edge function for Deno, Bun and Cloudflare Workers. POST a vector to "/",
// and the reply is a vector of its count and its elements in reverse.

import { type DecodeError, pack, unwrap } from "@nir3x/variantvector";
import { type ReadError, unpackBody } from "@nir3x/variantvector/stream";

function reply(bytes: Uint8Array<ArrayBuffer>): Response {
  const headers = { "content-type": "application/octet-stream" };
  return new Response(bytes, { headers });
}

function refuse(error: DecodeError | ReadError): Response {
  const status = error.kind === "limit-exceeded" ? 413 : 400;
  // Some errors hold a bigint, which JSON cannot, so pick the fields to send.
  const { kind, message } = error;
  const place = "offset" in error &&
    { offset: error.offset, element: error.element };
  return Response.json({ kind, message, ...place }, { status });
}

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") {
      return Response.json(
        { kind: "method-not-allowed", message: "POST a variant vector" },
        { status: 405, headers: { allow: "POST" } },
      );
    }
    const body = await unpackBody(request);
    if (!body.ok) return refuse(body.error);
    return reply(unwrap(pack([body.value.length, ...body.value.reverse()])));
  },
};
