import { handler } from "../../../../src/edge/mod.ts";
import { type Context, Hono } from "hono";
import { placeOrder } from "./orders.ts";

const takeOrder = handler(
  placeOrder,
  ({ id, items }, _request, c: Context) =>
    items.length === 0 ? c.text("An order needs an item", 422) : {
      order: id,
      totalCents: items.reduce(
        (sum, item) => sum + item.cents * item.quantity,
        0,
      ),
      placed: new Date(),
    },
);

export default new Hono().post("/orders", (c) => takeOrder(c.req.raw, c));
