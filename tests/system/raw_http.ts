// Requests that no client tidies up first.

import { assert } from "@std/assert";
import { Buffer } from "node:buffer";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

/** Sends `line`, such as "GET /a", and gives the head of the reply. */
export function rawExchange(
  { hostname, port }: URL,
  line: string,
  fields: Record<string, string> = {},
  body = "",
): Promise<{ status: number; head: string }> {
  const lines = Object.entries({
    "host": "localhost",
    "content-length": Buffer.byteLength(body),
    ...fields,
  })
    .map(([name, value]) => `${name}: ${value}\r\n`);
  return new Promise((resolve, reject) => {
    let reply = "";
    const socket = connect(Number(port), hostname).on("error", reject).on(
      "close",
      () => reject(new Error(`No reply to ${line}`)),
    );
    socket.on("data", (data) => {
      const [head, rest] = (reply += data.toString("latin1")).split("\r\n\r\n");
      if (rest === undefined) return;
      resolve({
        status: Number(head!.split(" ")[1]),
        head: head!.toLowerCase(),
      });
      socket.destroy();
    }).write(`${line} HTTP/1.1\r\n${lines.join("")}\r\n${body}`);
  });
}

export async function until(
  isDone: () => Promise<boolean> | boolean,
  what: string,
) {
  for (
    const deadline = Date.now() + 20_000;
    !await isDone();
    await sleep(100)
  ) {
    assert(Date.now() < deadline, what);
  }
}
