// websocket.ts on Cloudflare Workers: each message is one order, and is answered by one receipt.

import { unwrap } from "@nir3x/variantvector";
import { decodeBody } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import { Order, Receipt } from "../shop/shop.ts";

const INVALID_PAYLOAD = 1007;

export default {
  fetch(request: Request): Response {
    if (request.headers.get("upgrade") !== "websocket") {
      return new Response("Expected a WebSocket", { status: 426 });
    }
    const { 0: client, 1: socket } = new WebSocketPair();
    // Else a message comes as a Blob, which is taken for your own data.
    socket.binaryType = "arraybuffer";
    socket.accept();
    socket.addEventListener("message", async ({ data }) => {
      const order = await decodeBody(Order, data as ArrayBuffer, {
        maxBytes: 65_536,
      });
      if (!order.ok) return socket.close(INVALID_PAYLOAD, order.error.kind);
      const receipt = {
        id: crypto.randomUUID(),
        totalCents: 250 * order.value.quantity,
        placed: new Date(),
      };
      socket.send(unwrap(s.encode(Receipt, receipt)));
    });
    return new Response(null, { status: 101, webSocket: client });
  },
};
