// Servers whose routes check a payload and send it back, and what to post to each.

import * as es from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { createConnectRouter } from "@connectrpc/connect";
import { createFetchHandler } from "@connectrpc/connect/protocol";
import { zValidator } from "@hono/zod-validator";
import { os } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import {
  handler,
  type HandlerOptions,
  MEDIA_TYPE,
} from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import { serve, service } from "../../src/service/mod.ts";
import { apiPayloads } from "../data/api_payloads.ts";
import echoDescriptors from "../generated/echo.json" with { type: "json" };
import { byPosition, zodTwin } from "./twins.ts";

type Fetch = (request: Request) => Response | Promise<Response>;

export interface Server {
  /** Serves payload N at /Echo/PN. */
  start(): Fetch;
  /** The body for payload N, which is also the reply that must come. */
  body(payload: number): Uint8Array;
  headers: Record<string, string>;
}

const valueOf = (i: number) => apiPayloads[i]!.records[0] as never;
const utf8 = (value: unknown) =>
  new TextEncoder().encode(JSON.stringify(value));
const JSON_REQUEST = {
  body: (i: number) => utf8(valueOf(i)),
  headers: { "content-type": "application/json" },
};
const OUR_REQUEST = {
  body: (i: number) => unwrap(s.encode(apiPayloads[i]!.schema, valueOf(i))),
  headers: { "content-type": MEDIA_TYPE, "accept": MEDIA_TYPE },
};

/** zod generates its code at the first use, and workerd allows that only at start-up. */
const zodSchemas = () =>
  apiPayloads.map(({ schema }, i) => {
    const twin = zodTwin(nodeOf(schema, "payload"));
    twin.parse(valueOf(i));
    return twin;
  });

const byLastDigit = (routes: Fetch[]): Fetch => (request) =>
  routes[Number(request.url.at(-1))]!(request);

const ours = (prepare: typeof compile, options: HandlerOptions) => () =>
  byLastDigit(
    apiPayloads.map(({ schema }) =>
      handler(
        prepare({ input: schema, output: schema }),
        (value) => value as never,
        options,
      )
    ),
  );

const echoService = () =>
  es.createFileRegistry(
    es.fromBinary(FileDescriptorSetSchema, Uint8Array.from(echoDescriptors)),
  ).getService("Echo")!;

/** The first is the one that the others are measured against. */
export const SERVERS: Record<string, Server> = {
  "Hono with zod": {
    ...JSON_REQUEST,
    start() {
      const app = new Hono();
      for (const [i, schema] of zodSchemas().entries()) {
        app.post(
          `/Echo/P${i}`,
          bodyLimit({ maxSize: 8 << 20 }),
          zValidator("json", schema),
          (c) => c.json(c.req.valid("json") as object),
        );
      }
      return app.fetch;
    },
  },
  "variantvector route, compiled, trustLength": {
    ...OUR_REQUEST,
    start: ours(compile, { trustLength: true }),
  },
  "variantvector service, compiled": {
    ...OUR_REQUEST,
    start: () =>
      serve(
        compile(
          service(
            Object.fromEntries(
              apiPayloads.map((
                { schema },
                i,
              ) => [`P${i}`, { input: schema, output: schema }]),
            ),
          ),
        ),
        { prefix: "/Echo/" },
        Object.fromEntries(
          apiPayloads.map((_, i) => [`P${i}`, (value: unknown) =>
            value as never]
          ),
        ),
      ),
  },
  "variantvector route, defaults": {
    ...OUR_REQUEST,
    start: ours((route: object) => route, {}),
  },
  "variantvector route, compiled, trustLength, compress": {
    ...OUR_REQUEST,
    headers: { ...OUR_REQUEST.headers, "accept-encoding": "gzip" },
    start: ours(compile, { trustLength: true, compress: true }),
  },
  "bare request.json() with zod": {
    ...JSON_REQUEST,
    start: () =>
      byLastDigit(
        zodSchemas().map((schema) => async (request) =>
          Response.json(schema.parse(await request.json()))
        ),
      ),
  },
  "oRPC with zod": {
    ...JSON_REQUEST,
    body: (i) => utf8({ json: valueOf(i) }),
    start() {
      const routes = zodSchemas().map((
        schema,
        i,
      ) => [`P${i}`, os.input(schema).handler(({ input }) => input)]);
      const rpc = new RPCHandler({ Echo: Object.fromEntries(routes) });
      return async (request) => (await rpc.handle(request)).response!;
    },
  },
  "Connect": {
    headers: { "content-type": "application/proto" },
    body(i) {
      const { input } = echoService().methods[i]!;
      return es.toBinary(
        input,
        es.create(
          input,
          byPosition(
            nodeOf(apiPayloads[i]!.schema, "payload"),
            valueOf(i),
          ) as never,
        ),
      );
    },
    start() {
      const router = createConnectRouter();
      for (const method of echoService().methods) {
        router.rpc(
          method,
          ((message: unknown) => message) as never,
        );
      }
      return byLastDigit(
        router.handlers.map((route) => createFetchHandler(route)),
      );
    },
  },
  "echo, with no codec": {
    ...OUR_REQUEST,
    start: () => async (request) => new Response(await request.arrayBuffer()),
  },
};
