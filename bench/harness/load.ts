// Sends requests over keep-alive connections, and reads the CPU time that they cost a server.

import { Buffer } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";

const CONNECTIONS = 16;

/** Without a body it is a GET. */
export function rawRequest(
  url: URL,
  headers: Record<string, string>,
  body?: Uint8Array,
): Buffer {
  const lines = Object.entries({
    host: url.host,
    ...headers,
    ...body && { "content-length": body.length },
  }).map(([name, value]) => `${name}: ${value}\r\n`);
  const target = `${body ? "POST" : "GET"} ${url.pathname}${url.search}`;
  return Buffer.concat([
    Buffer.from(`${target} HTTP/1.1\r\n${lines.join("")}\r\n`),
    body ?? new Uint8Array(0),
  ]);
}

function threadTime(pid: number, thread: number | string): number {
  try {
    return parseInt(
      readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8"),
    );
  } catch {
    return 0; // The thread has just ended.
  }
}

/** The nanoseconds that all threads of a process have run. */
function cpuTime(pid: number): number {
  return readdirSync(`/proc/${pid}/task`).reduce(
    (sum, thread) => sum + threadTime(pid, thread),
    0,
  );
}

function isWhole(reply: string): boolean {
  const headEnd = reply.indexOf("\r\n\r\n");
  if (headEnd < 0) return false;
  if (!reply.startsWith("HTTP/1.1 200")) throw new Error(reply);
  const length = /content-length: (\d+)/i.exec(reply.slice(0, headEnd))?.[1];
  return length
    ? reply.length >= headEnd + 4 + Number(length)
    : reply.endsWith("\r\n0\r\n\r\n");
}

/** The server's CPU nanoseconds for each request, over `duration` milliseconds of them. */
export async function costOfRequest(
  url: URL,
  pid: number,
  request: Buffer,
  duration: number,
): Promise<number> {
  const before = cpuTime(pid);
  const deadline = performance.now() + duration;
  let count = 0;
  const goesOn = () => (count++, performance.now() < deadline);
  await Promise.all(
    Array.from({ length: CONNECTIONS }, () => repeat(url, request, goesOn)),
  );
  return (cpuTime(pid) - before) / count;
}

/** The CPU nanoseconds of the server's JavaScript thread for each of so many requests, one after another. */
export async function costOfSeries(
  url: URL,
  pid: number,
  request: Buffer,
  count: number,
): Promise<number> {
  const before = threadTime(pid, pid);
  let left = count;
  await repeat(url, request, () => --left > 0);
  if (left > 0) throw new Error("The server closed the connection");
  return (threadTime(pid, pid) - before) / count;
}

/** Sends a request over one connection, and again after each reply while `goesOn` says so. */
function repeat(
  url: URL,
  request: Buffer,
  goesOn: () => boolean,
): Promise<unknown> {
  return new Promise((done, fail) => {
    const socket = connect(Number(url.port), url.hostname).setNoDelay().on(
      "error",
      fail,
    ).on("close", done);
    let reply = "";
    socket.on("data", (data) => {
      if (!isWhole(reply += data.toString("latin1"))) return;
      reply = "";
      if (goesOn()) socket.write(request);
      else socket.destroy();
    }).write(request);
  });
}
