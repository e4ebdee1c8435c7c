// The shop on AWS Lambda, behind API Gateway or a function URL.
// A REST API must also list these types in its binaryMediaTypes.

import { MEDIA_TYPE } from "@nir3x/variantvector/edge";
import { getRequestListener } from "@hono/node-server";
import type { IncomingMessage, ServerResponse } from "node:http";
import serverless from "serverless-http";
import shop from "../shop/server.ts";

const listener = getRequestListener((request) => shop.fetch(request));

export const handler = serverless(
  (request: IncomingMessage, reply: ServerResponse) => {
    // The listener reads only the raw headers, which the adapter leaves empty. Every POST would get 415.
    request.rawHeaders = Object.entries(request.headers).flatMap((
      [name, value],
    ) => [name, `${value}`]);
    return listener(request, reply);
  },
  // A reply of any other type is read as text, which changes each byte above 0x7f.
  { binary: [MEDIA_TYPE, `${MEDIA_TYPE}.stream`, "application/octet-stream"] },
);
