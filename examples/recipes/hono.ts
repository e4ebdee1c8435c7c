// The shop inside a Hono app, beside its middleware and its other routes.

import { Hono } from "hono";
import { secureHeaders } from "hono/secure-headers";
import shop from "../shop/server.ts";

export default new Hono()
  .use(secureHeaders())
  .get("/health", (c) => c.text("ok"))
  .all("/api/*", (c) => shop.fetch(c.req.raw));
