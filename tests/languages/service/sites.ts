// The two servers on loopback, and what may stand in their way.

import { assertEquals } from "@std/assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { join } from "node:path";
import { describe } from "../../../src/reflect/mod.ts";
import { root } from "../../support/tools.ts";
import { buildGo } from "../drivers.ts";
import { api, Note } from "./api.ts";

const HOST = "127.0.0.1";
const LIFETIME_MS = 300_000;
const here = join(root, "tests/languages/service");

/** The program of main.go, with the race detector. */
export function buildProgram(parent: string, json: boolean): string {
  const folder = join(parent, `json_${json}`);
  mkdirSync(folder);
  copyFileSync(join(here, "server.go"), join(folder, "server.go"));
  const main = readFileSync(join(here, "main.go"), "utf8");
  return buildGo(
    folder,
    describe({ api, Note }),
    main,
    { json, service: true },
    "-race",
  );
}

/** `end` gives what it has printed, and fails unless it exits well. */
export function start(program: string, mode: string) {
  const child = spawn(program, [mode], { timeout: LIFETIME_MS });
  const printed = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => printed.stdout += text);
  child.stderr.on("data", (text) => printed.stderr += text);
  const closed = once(child, "close");
  return {
    firstLine: once(child.stdout, "data").then(([text]) => `${text}`.trim()),
    async end(input = "") {
      child.stdin.end(input);
      assertEquals((await closed)[0], 0, printed.stderr);
      return printed;
    },
  };
}

export function listen(
  answer: (request: Request) => Response | Promise<Response>,
) {
  const server = Deno.serve({ hostname: HOST, port: 0, onListen() {} }, answer);
  return {
    url: `http://${HOST}:${server.addr.port}`,
    end: () => server.shutdown(),
  };
}

/** A proxy that drops both connections a moment after a reply has begun. */
export async function cutting(url: string) {
  const proxy = createServer((client) => {
    const server = connect(Number(new URL(url).port), HOST);
    for (const socket of [client, server]) socket.on("error", () => {});
    client.pipe(server).pipe(client);
    server.once(
      "data",
      () => setTimeout(() => (client.destroy(), server.destroy()), 1500),
    );
  }).listen(0, HOST);
  await once(proxy, "listening");
  return {
    url: `http://${HOST}:${(proxy.address() as AddressInfo).port}`,
    end: () => new Promise((closed) => proxy.close(closed)),
  };
}
