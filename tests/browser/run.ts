// Runs the portable checks, and the order service's client, under a strict CSP in Chromium and in Firefox.

import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import process from "node:process";
import { arrayBuffer } from "node:stream/consumers";
import puppeteer, { type LaunchOptions } from "puppeteer-core";
import orders from "../../examples/edge/main.ts";
import { bundle } from "../support/bundle.ts";
import type { Report } from "../support/portable_checks.ts";

function find(variable: string, ...names: string[]): string {
  const folders = process.env.PATH!.split(delimiter);
  const path = process.env[variable] ??
    names.flatMap((name) => folders.map((folder) => join(folder, name))).find(
      existsSync,
    );
  if (!path) {
    throw new Error(`Install ${names[0]}, or set ${variable} to its path`);
  }
  return path;
}

const BROWSERS: LaunchOptions[] = [{
  browser: "chrome",
  executablePath: find(
    "CHROMIUM",
    "chromium",
    "chromium-browser",
    "google-chrome",
  ),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    ...process.getuid?.() === 0 ? ["--no-sandbox"] : [],
  ],
}, {
  browser: "firefox",
  executablePath: find("FIREFOX", "firefox-esr", "firefox"),
}];

const script = bundle(
  `import { runPortableChecks } from "./tests/support/portable_checks.ts";
   import { orderTea } from "./examples/edge/client.ts";
   globalThis.report = runPortableChecks();
   globalThis.receipt = orderTea("/orders");`,
);
const server = createServer(async (request, response) => {
  if (request.url === "/orders") {
    const reply = await orders.fetch(
      new Request("http://localhost/", {
        method: request.method!,
        headers: request.headers as HeadersInit,
        body: await arrayBuffer(request),
      }),
    );
    return response.writeHead(reply.status, Object.fromEntries(reply.headers))
      .end(await reply.bytes());
  }
  const isScript = request.url === "/checks.js";
  response.writeHead(200, {
    "content-type": isScript ? "text/javascript" : "text/html",
    "content-security-policy": "default-src 'self'",
    // SharedArrayBuffer exists only on an isolated page.
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  }).end(
    isScript
      ? script
      : '<!doctype html><script type="module" src="/checks.js"></script>',
  );
});
await new Promise<void>((ready) =>
  server.listen(0, "127.0.0.1", ready).unref()
);
setTimeout(() => process.exit(1), 240_000).unref();

for (const options of BROWSERS) {
  const browser = await puppeteer.launch(options);
  try {
    const page = await browser.newPage();
    await page.goto(
      `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    );
    const { passed, failures, generates } = await page.evaluate(
      "report",
    ) as Report;
    if (generates!.includes(true)) {
      failures.push("the CSP let code be generated");
    }
    const receipt = await page.evaluate("receipt");
    if (receipt !== "Order 7 costs 550 cents") {
      failures.push(`call: ${receipt}`);
    }
    for (const failure of failures) console.error(failure);
    console.log(
      `${await browser.version()}\n${passed} passed, ${failures.length} failed`,
    );
    if (passed === 0 || failures.length > 0) process.exitCode = 1;
  } finally {
    await browser.close();
  }
}
server.close();
