// Servers with a read and a write for each payload, and how each is called. A read is a GET with
// an index, answered with a payload. A write posts a payload, and is answered with its number.

import { zValidator } from "@hono/zod-validator";
import { os } from "@orpc/server";
import { RPCHandler } from "@orpc/server/fetch";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import { serve, service } from "../../src/service/mod.ts";
import { requestPayloads } from "../data/api_payloads.ts";
import { zodTwin } from "./twins.ts";

type Fetch = (request: Request) => Response | Promise<Response>;
type Any = s.Schema<unknown, never>;

/** How a client speaks to a server. */
export interface Protocol {
  type: string;
  query(index: number): string;
  encode(schema: Any, value: unknown): Uint8Array;
  decode(schema: Any, bytes: Uint8Array): unknown;
}

export type Server =
  & { protocol: Protocol }
  & ({ start(): Fetch } | { runtime: string; script: string });

const Index = s.record({ index: s.uint });

const PLAIN_JSON: Protocol = {
  type: "application/json",
  query: (index) => `index=${index}`,
  encode: (_, value) => new TextEncoder().encode(JSON.stringify(value)),
  decode: (_, bytes) => JSON.parse(new TextDecoder().decode(bytes)),
};

const inUrl = (json: object) => encodeURIComponent(JSON.stringify(json));

const OUR_JSON: Protocol = {
  ...PLAIN_JSON,
  query: (index) => `json=${inUrl({ index })}`,
};

const OUR_BINARY: Protocol = {
  type: MEDIA_TYPE,
  query: (index) =>
    `m=${btoa(String.fromCharCode(...unwrap(s.encode(Index, { index }))))}`,
  encode: (schema, value) => unwrap(s.encode(schema, value as never)),
  decode: (schema, bytes) => unwrap(s.decode(schema, bytes)),
};

const ORPC: Protocol = {
  ...PLAIN_JSON,
  query: (index) => `data=${inUrl({ json: { index } })}`,
  encode: (schema, json) => PLAIN_JSON.encode(schema, { json }),
  decode: (schema, bytes) =>
    (PLAIN_JSON.decode(schema, bytes) as { json: unknown }).json,
};

/** zod generates its code at the first use, and workerd allows that only at start-up. */
function warmed<Twin extends z.ZodType>(twin: Twin, value: unknown): Twin {
  twin.parse(value);
  return twin;
}

const zodSchemas = () =>
  requestPayloads.map(({ schema, records }) =>
    warmed(zodTwin(nodeOf(schema, "payload")), records[0])
  );

/** An object with the members `readN` and `writeN`. */
const routesOf = <T>(pairOf: (payload: number) => [read: T, write: T]) =>
  Object.fromEntries(requestPayloads.flatMap((_, i) => {
    const [read, write] = pairOf(i);
    return [[`read${i}`, read], [`write${i}`, write]];
  }));

const lookUp = (i: number, { index }: { index: number }) =>
  requestPayloads[i]!.records[index]!;

function ours(prepare: typeof compile): Fetch {
  const api = service(routesOf<object>((i) => [
    { method: "GET", input: Index, output: requestPayloads[i]!.schema },
    { input: requestPayloads[i]!.schema, output: s.uint },
  ]));
  const routes = routesOf<unknown>((i) => [
    (input: { index: number }) => lookUp(i, input),
    () => i,
  ]);
  return serve(prepare(api), {}, routes as never);
}

const compiled = () => ours(compile);
const plain = () => ours((api: object) => api);

/** The first is the one that the others are measured against. */
export const SERVERS: Record<string, Server> = {
  "Hono with zod": {
    protocol: PLAIN_JSON,
    start() {
      const app = new Hono();
      const query = warmed(
        z.object({ index: z.coerce.number().int().nonnegative() }),
        { index: "0" },
      );
      for (const [i, schema] of zodSchemas().entries()) {
        app.get(
          `/read${i}`,
          zValidator("query", query),
          (c) => c.json(lookUp(i, c.req.valid("query"))),
        );
        app.post(
          `/write${i}`,
          bodyLimit({ maxSize: 8 << 20 }),
          zValidator("json", schema),
          (c) => c.json(i),
        );
      }
      return app.fetch;
    },
  },
  "variantvector, compiled, binary": { protocol: OUR_BINARY, start: compiled },
  "variantvector, compiled, JSON": { protocol: OUR_JSON, start: compiled },
  "variantvector, plain, binary": { protocol: OUR_BINARY, start: plain },
  "variantvector, plain, JSON": { protocol: OUR_JSON, start: plain },
  "oRPC with zod": {
    protocol: ORPC,
    start() {
      const query = warmed(z.object({ index: z.int().nonnegative() }), {
        index: 0,
      });
      const schemas = zodSchemas();
      const rpc = new RPCHandler(routesOf<unknown>((i) => [
        os.route({ method: "GET" }).input(query).handler(({ input }) =>
          lookUp(i, input)
        ),
        os.input(schemas[i]!).handler(() => i),
      ]));
      return async (request) => (await rpc.handle(request)).response!;
    },
  },
  "Fastify": { protocol: PLAIN_JSON, runtime: "node", script: "fastify.ts" },
  "Elysia": { protocol: PLAIN_JSON, runtime: "bun", script: "elysia.ts" },
};
