// A client for Node, Deno, Bun or a web page.

import { call } from "../../../../src/edge/mod.ts";
import { placeOrder } from "./orders.ts";

export async function orderTea(url: string | URL): Promise<string> {
  const receipt = await call(placeOrder, url, {
    id: 7n,
    items: [{ name: "tea", cents: 250, quantity: 2 }, {
      name: "cup",
      cents: 50,
    }],
    delivery: "express",
  });
  if (!receipt.ok) return receipt.error.message;
  return `Order ${receipt.value.order} costs ${receipt.value.totalCents} cents`;
}
