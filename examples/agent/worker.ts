// The same on Cloudflare Workers.

import { listen, receive } from "./edge.ts";

export default {
  fetch(request: Request): Response | Promise<Response> {
    if (request.headers.get("upgrade") !== "websocket") return receive(request);
    const { 0: client, 1: socket } = new WebSocketPair();
    listen(socket);
    socket.accept();
    return new Response(null, { status: 101, webSocket: client });
  },
};
