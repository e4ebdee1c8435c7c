// Answers each message of the agent with a command, over HTTP or a WebSocket.

import { unwrap } from "@nir3x/variantvector";
import {
  decodeBody,
  encodeResponse,
  errorResponse,
} from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import { Command, Message } from "./messages.ts";

const LIMITS = { maxBytes: 65_536, maxElements: 4096, exact: true };
const INVALID_PAYLOAD = 1007;

function answer({ body }: s.Infer<typeof Message>): s.Infer<typeof Command> {
  switch (body.type) {
    case "metrics":
      return {
        do: "sleep",
        ms: 5000,
        reason: `cpu is ${body.values.cpu} on ${body.at.toISOString()}`,
      };
    case "clock":
      return { do: "moveClock", by: body.drift, from: body.at };
    case "disks": {
      const full = body.disks.filter((disk) => disk.full > 0.9);
      return { do: "clean", paths: full.map((disk) => disk.path) };
    }
    case "event":
      return { do: "sleep", ms: 100 * body.args.length };
    case "login":
    case "log":
      return { do: "nothing" };
  }
}

export async function receive(request: Request): Promise<Response> {
  const message = await decodeBody(Message, request, LIMITS);
  if (!message.ok) return errorResponse(message.error);
  return unwrap(encodeResponse(Command, answer(message.value)));
}

export function listen(socket: WebSocket): void {
  socket.binaryType = "arraybuffer";
  socket.addEventListener("message", async ({ data }) => {
    const message = await decodeBody(Message, data, LIMITS);
    if (!message.ok) return socket.close(INVALID_PAYLOAD, message.error.kind);
    socket.send(unwrap(s.encode(Command, answer(message.value))));
  });
}
