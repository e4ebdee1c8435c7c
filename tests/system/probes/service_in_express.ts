import { getRequestListener } from "@hono/node-server";
import express from "express";
import process from "node:process";
import lab from "./service.ts";

const listener = getRequestListener((request) => lab.fetch(request));
express().all("/api/*route", (request, response) => listener(request, response))
  .listen(Number(process.env.PORT), "127.0.0.1");
