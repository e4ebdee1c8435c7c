import { Hono } from "hono";
import { compress } from "hono/compress";
import { compile } from "../../../src/compile/mod.ts";
import { handler } from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";

const Text = s.record({ text: s.string });
const echo = handler(compile({ input: Text, output: Text }), (value) => value, {
  trustLength: true,
  compress: true,
  json: true,
  timeout: 300,
});

const hono = new Hono().use(compress()).post("/hono", (c) => echo(c.req.raw));

export default {
  fetch: (request: Request) =>
    request.url.endsWith("/hono") ? hono.fetch(request) : echo(request),
};
