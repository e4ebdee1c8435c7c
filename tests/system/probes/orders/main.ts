// An order service for `deno serve`, Bun and Cloudflare Workers.

import { handler } from "../../../../src/edge/mod.ts";
import { placeOrder } from "./orders.ts";

export default {
  fetch: handler(placeOrder, ({ id, items }) => ({
    order: id,
    totalCents: items.reduce(
      (sum, item) => sum + item.cents * item.quantity,
      0,
    ),
    placed: new Date(),
  }), { json: true }),
};
