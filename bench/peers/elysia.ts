// The routes of servers.ts in Elysia, with schemas for bodies and replies.

import process from "node:process";
import { Elysia, t } from "elysia";
import { nodeOf } from "../../src/schema/node.ts";
import { requestPayloads } from "../data/api_payloads.ts";
import { typeBoxTwin } from "./twins.ts";

const app = new Elysia();
const query = t.Object({ index: t.Integer({ minimum: 0 }) });
for (const [i, { schema, records }] of requestPayloads.entries()) {
  const twin = typeBoxTwin(
    t,
    t.Nullable as never,
    nodeOf(schema, "payload"),
  ) as never;
  app.get(`/read${i}`, ({ query }) => records[query.index] as never, {
    query,
    response: twin,
  });
  app.post(`/write${i}`, () => i, { body: twin, response: t.Number() });
}
app.listen({ hostname: "127.0.0.1", port: Number(process.env.PORT) });
