// Real adapters and clients that may change a body on its way. It prints what arrived.

import { pack, unpack, unwrap } from "@nir3x/variantvector";
import { decodeBody, handler, MEDIA_TYPE } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import { client } from "@nir3x/variantvector/service";
import { getRequestListener, serve } from "@hono/node-server";
import { FunctionsClient } from "@supabase/functions-js";
import { Buffer } from "node:buffer";
import { once } from "node:events";
import serverless from "serverless-http";
import { handler as lambda } from "../../../examples/recipes/lambda.ts";
import { invokeScale, scale } from "../../../examples/recipes/supabase.ts";
import { shop } from "../../../examples/shop/shop.ts";

/** A `fetch` that does to a request and its reply what API Gateway does. */
const gateway = (run) => async (url, init) => {
  const request = new Request(url, init);
  const { pathname, search } = new URL(url);
  const reply = await run({
    version: "2.0",
    rawPath: pathname,
    rawQueryString: search.slice(1),
    headers: { host: "localhost", ...Object.fromEntries(request.headers) },
    requestContext: {
      domainName: "localhost",
      http: { method: request.method, path: pathname, sourceIp: "127.0.0.1" },
    },
    body: Buffer.from(await request.arrayBuffer()).toString("base64"),
    isBase64Encoded: true,
  }, {});
  return new Response(
    Buffer.from(reply.body, reply.isBase64Encoded ? "base64" : "utf8"),
    {
      status: reply.statusCode,
      headers: reply.headers,
    },
  );
};

const api = client(shop, "http://localhost/api/", { fetch: gateway(lambda) });
const refused = await api.placeOrder({ product: 300, quantity: 1 });
const product = await api.getProduct({ id: 2 });

const post = {
  method: "POST",
  headers: { "content-type": MEDIA_TYPE },
  body: Uint8Array.of(1, 0, 1),
};
const replyWith = (vector, options) =>
  gateway(
    serverless(
      (_, reply) => {
        reply.setHeader("content-type", MEDIA_TYPE);
        reply.end(Buffer.from(unwrap(pack(vector))));
      },
      options,
    ),
  )("http://localhost/", post);
const bytesOf = async (reply) => (await reply).arrayBuffer();
const times100 = handler(scale, (value) => 100 * value);

const server = serve({ fetch: times100, hostname: "127.0.0.1", port: 0 });
await once(server, "listening");
const scaled = await invokeScale(
  new FunctionsClient(`http://127.0.0.1:${server.address().port}`),
  300,
);
server.close();

console.log(JSON.stringify({
  lambda: [unwrap(product).name, refused.error.kind],
  asText: `${unwrap(unpack(await bytesOf(replyWith([300]))))}`,
  asBinary: `${
    unwrap(unpack(await bytesOf(replyWith([300], { binary: [MEDIA_TYPE] }))))
  }`,
  hint: (await decodeBody(s.array(s.uint), await replyWith([200, 1]))).error
    .message,
  throughListener: (await gateway(serverless(getRequestListener(times100)))(
    "http://localhost/",
    post,
  )).status,
  supabase: unwrap(scaled),
}));
