// Each WebSocket message is one order, and is answered by one receipt.

import { unwrap } from "@nir3x/variantvector";
import { decodeBody } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import process from "node:process";
import { WebSocketServer } from "ws";
import { Order, Receipt } from "../shop/shop.ts";

const INVALID_PAYLOAD = 1007;
const maxBytes = 65_536;
const port = Number(process.env.PORT ?? 8000);

new WebSocketServer({ host: "127.0.0.1", port, maxPayload: maxBytes }).on(
  "connection",
  (socket) => {
    socket.on("error", console.error).on("message", async (data) => {
      const order = await decodeBody(Order, data, { maxBytes });
      if (!order.ok) return socket.close(INVALID_PAYLOAD, order.error.kind);
      const totalCents = 250 * order.value.quantity;
      socket.send(
        unwrap(
          s.encode(Receipt, {
            id: crypto.randomUUID(),
            totalCents,
            placed: new Date(),
          }),
        ),
      );
    });
  },
);
