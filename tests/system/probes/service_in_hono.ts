import { Hono } from "hono";
import { compress } from "hono/compress";
import lab from "./service.ts";

export default new Hono().use(compress()).all(
  "/api/*",
  (c) => lab.fetch(c.req.raw),
);
