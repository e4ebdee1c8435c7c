import { unwrap } from "../../../../mod.ts";
import {
  decodeBody,
  errorResponse,
  MEDIA_TYPE,
} from "../../../../src/edge/mod.ts";
import * as s from "../../../../src/schema/mod.ts";
import express from "express";
import process from "node:process";
import { Order, Receipt } from "./orders.ts";

express().post("/orders", async (request, response) => {
  // Without this check, a form on another site could post here.
  if (!request.is(MEDIA_TYPE)) return response.sendStatus(415);
  const order = await decodeBody(Order, request, {
    signal: AbortSignal.timeout(30_000),
  });
  if (!order.ok) {
    const problem = errorResponse(order.error);
    return response.status(problem.status).type("application/problem+json").end(
      await problem.text(),
    );
  }
  const { id, items } = order.value;
  const totalCents = items.reduce(
    (sum, item) => sum + item.cents * item.quantity,
    0,
  );
  response.type(MEDIA_TYPE).end(
    unwrap(s.encode(Receipt, { order: id, totalCents, placed: new Date() })),
  );
}).listen(Number(process.env.PORT ?? 8000), "127.0.0.1");
