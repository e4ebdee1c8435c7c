// The shop inside an Express app. It goes before any body parser.

import { getRequestListener } from "@hono/node-server";
import express from "express";
import process from "node:process";
import shop from "../shop/server.ts";

const listener = getRequestListener((request) => shop.fetch(request));

express()
  .all("/api/*route", (request, response) => listener(request, response))
  .get("/health", (_, response) => response.send("ok"))
  .listen(Number(process.env.PORT ?? 8000), "127.0.0.1");
