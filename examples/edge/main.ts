// An edge function for Deno, Bun and Cloudflare Workers.
//   POST /        any vector; replies with its count and its elements in reverse
//   POST /orders  an Order; replies with a Receipt

import { pack, unwrap, type Vector } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { unpackBody } from "@nir3x/variantvector/stream";

const Order = s.record({
  id: s.u64,
  items: s.array(s.record({ name: s.string, cents: s.uint })),
  note: s.optional(s.string),
});
const Receipt = s.record({ order: s.u64, totalCents: s.uint });

const LIMITS = { maxElements: 2 ** 18 };

function takeOrder(vector: Vector): Response {
  // The limit again, since to unpackBody a nested vector is just bytes.
  const order = s.fromVector(Order, vector, LIMITS);
  if (!order.ok) return refuse(order.error);
  const { id, items } = order.value;
  const totalCents = items.reduce((sum, { cents }) => sum + cents, 0);
  const receipt = s.encode(Receipt, { order: id, totalCents });
  return receipt.ok ? reply(receipt.value) : refuse(receipt.error);
}

function reply(bytes: Uint8Array<ArrayBuffer>): Response {
  const headers = { "content-type": "application/octet-stream" };
  return new Response(bytes, { headers });
}

function refuse(error: { kind: string; message: string }): Response {
  const status = error.kind === "limit-exceeded" ? 413 : 400;
  // Some errors hold a bigint or a cause, so name the fields to send.
  const fields = ["kind", "message", "offset", "element", "path"];
  const headers = { "content-type": "application/json" };
  return new Response(JSON.stringify(error, fields), { status, headers });
}

export default {
  async fetch(request: Request): Promise<Response> {
    if (request.method !== "POST") {
      return Response.json(
        { kind: "method-not-allowed", message: "POST a variant vector" },
        { status: 405, headers: { allow: "POST" } },
      );
    }
    const body = await unpackBody(request, LIMITS);
    if (!body.ok) return refuse(body.error);
    if (new URL(request.url).pathname === "/orders") {
      return takeOrder(body.value);
    }
    return reply(unwrap(pack([body.value.length, ...body.value.reverse()])));
  },
};
