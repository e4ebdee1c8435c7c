// The server, for Deno, Bun, Cloudflare Workers or Node. Maps stand in for a database.

import type { Infer } from "@nir3x/variantvector/schema";
import { serve } from "@nir3x/variantvector/service";
import { type Order, type Product, shop } from "./shop.ts";

const products = new Map<number, Infer<typeof Product>>([
  [1, { id: 1, name: "Green tea", cents: 450, stock: 40, note: null }],
  [2, { id: 2, name: "Oolong", cents: 680, stock: 12, note: "New harvest" }],
  [3, { id: 3, name: "Teapot", cents: 2900, stock: 0, note: null }],
  [4, { id: 4, name: "Cup", cents: 750, stock: 8, note: null }],
]);
const orders = new Map<string, Infer<typeof Order> & { user: string }>();
const sessions = new Map<string | null, string>();

export default {
  fetch: serve(shop, {
    prefix: "/api/",
    context: ({ request }) => ({
      user: sessions.get(request.headers.get("authorization")),
    }),
  }, {
    signIn({ name, password }, { fail }) {
      if (password !== "tea") return fail("unauthorized");
      const token = crypto.randomUUID();
      sessions.set(`Bearer ${token}`, name);
      return { token };
    },

    listProducts({ after, limit }) {
      const rest = [...products.values()].filter(({ id }) => id > after);
      return {
        products: rest.slice(0, limit),
        next: rest.length > limit ? rest[limit - 1]?.id : undefined,
      };
    },

    getProduct({ id }, { fail, headers }) {
      headers.set("cache-control", "private, max-age=60");
      return products.get(id) ?? fail("notFound");
    },

    changeProduct({ id, patch }, { context, fail }) {
      if (context.user === undefined) return fail("unauthorized");
      const product = products.get(id);
      return product ? Object.assign(product, patch) : fail("notFound");
    },

    placeOrder(order, { context: { user }, fail }) {
      if (user === undefined) return fail("unauthorized");
      const product = products.get(order.product);
      if (!product) return fail("notFound");
      if (product.stock < order.quantity) {
        return fail("outOfStock", { left: product.stock });
      }
      product.stock -= order.quantity;
      const id = crypto.randomUUID();
      orders.set(id, { ...order, user });
      return {
        id,
        totalCents: product.cents * order.quantity,
        placed: new Date(),
      };
    },

    cancelOrder({ id }, { context: { user }, fail }) {
      if (user === undefined) return fail("unauthorized");
      const order = orders.get(id);
      if (order?.user !== user) return;
      orders.delete(id);
      products.get(order.product)!.stock += order.quantity;
    },

    async *watchOrder({ id }, { context: { user }, fail }) {
      if (user === undefined) return fail("unauthorized");
      for (const stage of ["packed", "shipped", "delivered"] as const) {
        if (orders.get(id)?.user !== user) return fail("notFound");
        yield { stage, at: new Date() };
        await new Promise((later) => setTimeout(later, 300));
      }
    },
  }),
};
