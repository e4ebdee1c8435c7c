// Answers payment terminals over TCP. Deno closes a connection once its input ends,
// so a terminal must wait for its replies before it hangs up.
//
//   deno run -N examples/terminal/server.ts 9000

import { DecodeStream, EncodeStream } from "@nir3x/variantvector/edge";
import type * as s from "@nir3x/variantvector/schema";
import { crc32 } from "node:zlib";
import { Frame, Reply } from "./messages.ts";

const FRAMING = { lengthPrefix: "u32be", maxBytes: 4096 } as const;

function answer(
  { seq, body, crc }: s.Infer<typeof Frame>,
): s.Infer<typeof Reply> {
  if (crc !== crc32(`${seq} ${body.type === "sale" ? body.amount : 0}`)) {
    return { result: "declined", seq, reason: "wrong checksum" };
  }
  console.log(JSON.stringify({ seq, ...body }));
  return { result: "accepted", seq };
}

async function serve(connection: Deno.Conn): Promise<void> {
  const replies = new EncodeStream(Reply, FRAMING);
  const sent = replies.readable.pipeTo(connection.writable).catch(report);
  const writer = replies.writable.getWriter();
  // A terminal that takes no more replies may still have frames on their way.
  const send = (reply: s.Infer<typeof Reply>): Promise<void> =>
    writer.write(reply).catch(() => {});
  // After a bad frame, the connection must stay open for the replies.
  const frames = connection.readable.pipeThrough(
    new DecodeStream(Frame, FRAMING),
    { preventCancel: true },
  );
  try {
    for await (const frame of frames) {
      if (frame.ok) await send(answer(frame.value));
      else {
        report(frame.error);
        await send({ result: "unreadable", problem: frame.error.message });
      }
    }
  } finally {
    await writer.close().catch(() => {});
    await sent;
  }
}

function report({ message }: { message: string }): void {
  console.error(message);
}

const [port = "9000"] = Deno.args;
for await (
  const connection of Deno.listen({ hostname: "127.0.0.1", port: Number(port) })
) {
  serve(connection).catch(report);
}
