// The routes of servers.ts in Fastify, with schemas for bodies and replies.

import process from "node:process";
import { Type } from "@sinclair/typebox";
import Fastify from "fastify";
import { nodeOf } from "../../src/schema/node.ts";
import { requestPayloads } from "../data/api_payloads.ts";
import { typeBoxTwin } from "./twins.ts";

const app = Fastify({ bodyLimit: 8 << 20 });
const querystring = Type.Object({ index: Type.Integer({ minimum: 0 }) });
for (const [i, { schema, records }] of requestPayloads.entries()) {
  const twin = typeBoxTwin(
    Type,
    (inner) => ({ ...inner, nullable: true }),
    nodeOf(schema, "payload"),
  );
  app.get<{ Querystring: { index: number } }>(
    `/read${i}`,
    { schema: { querystring, response: { 200: twin } } },
    ({ query }, reply) => void reply.send(records[query.index]),
  );
  app.post(
    `/write${i}`,
    { schema: { body: twin, response: { 200: Type.Integer() } } },
    (_, reply) => void reply.send(i),
  );
}
await app.listen({ host: "127.0.0.1", port: Number(process.env.PORT) });
