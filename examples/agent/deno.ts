// deno serve --host 127.0.0.1 examples/agent/deno.ts

import { listen, receive } from "./edge.ts";

export default {
  fetch(request: Request): Response | Promise<Response> {
    if (request.headers.get("upgrade") !== "websocket") return receive(request);
    const { socket, response } = Deno.upgradeWebSocket(request);
    listen(socket);
    return response;
  },
};
