// The server, for Deno, Bun, Cloudflare Workers or Node. Maps stand in for a database.

import { compile } from "@nir3x/variantvector/compile";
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
const banned = new Set<string>();

export default {
  fetch: serve(compile(shop), {
    prefix: "/api/",
    context({ request }) {
      const user = sessions.get(request.headers.get("authorization"));
      return { user: user && banned.has(user) ? undefined : user };
    },
    guards: {
      user: ({ context, allow, fail }) =>
        context.user ? allow(context.user) : fail("unauthorized"),
      admin: ({ context, allow, fail }) =>
        context.user === "owner" ? allow() : fail("forbidden"),
    },
    onCall: ({ route, status, error = "ok", milliseconds }) =>
      console.debug(
        `  [${route} ${status} ${error} ${milliseconds.toFixed(1)} ms]`,
      ),
  }, {
    signIn({ name, password }, { fail }) {
      if (password !== "tea" || banned.has(name)) return fail("unauthorized");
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
      // The same for everybody, so a CDN may keep it.
      headers.set("cache-control", "public, max-age=60");
      return products.get(id) ?? fail("notFound");
    },

    placeOrder(order, { context: user, fail }) {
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

    cancelOrder({ id }, { context: user }) {
      const order = orders.get(id);
      if (order?.user !== user) return;
      orders.delete(id);
      products.get(order.product)!.stock += order.quantity;
    },

    async *watchOrder({ id }, { context: user, fail }) {
      for (const stage of ["packed", "shipped", "delivered"] as const) {
        if (orders.get(id)?.user !== user) return fail("notFound");
        yield { stage, at: new Date() };
        await new Promise((later) => setTimeout(later, 300));
      }
    },

    admin: {
      changeProduct({ id, patch }, { fail }) {
        const product = products.get(id);
        return product ? Object.assign(product, patch) : fail("notFound");
      },
      ban: ({ name }) => void banned.add(name),
    },
  }),
};
