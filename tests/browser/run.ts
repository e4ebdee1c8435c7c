// Runs the portable checks, a route's client and a service's on another origin, under a strict CSP, and the shop's page, in Chromium and in Firefox.

import { getRequestListener } from "@hono/node-server";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import process from "node:process";
import { arrayBuffer } from "node:stream/consumers";
import puppeteer, { type LaunchOptions, type Page } from "puppeteer-core";
import orders from "../system/probes/orders/main.ts";
import shop from "../../examples/shop/server.ts";
import { labAt } from "../system/probes/service.ts";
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
   import { orderTea } from "./tests/system/probes/orders/client.ts";
   globalThis.report = runPortableChecks();
   globalThis.receipt = orderTea("/orders");
   import { callTheLab } from "./tests/support/service_calls.ts";
   import { client } from "./src/service/mod.ts";
   import { lab } from "./tests/system/probes/service.ts";
   globalThis.callService = async (url) => {
     const failures = await callTheLab(url, { credentials: "include" });
     const api = client(lab, url), [first, second] = [await api.cached(), await api.cached()];
     return first.ok && first.value === second.value ? failures : [...failures, "the GET was not cached"];
   };`,
);
async function listen(
  fetch: (request: Request) => Promise<Response>,
): Promise<string> {
  const server = createServer(
    getRequestListener((request) => fetch(request), {
      overrideGlobalObjects: false,
    }),
  ).listen(0, "127.0.0.1").unref();
  await once(server, "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

const labUrl = await listen((request) => lab(request));
const shopFiles: Record<string, [string, string]> = {
  "/": [readFileSync("examples/shop/index.html", "utf8"), "text/html"],
  "/page.js": [
    bundle(readFileSync("examples/shop/page.ts", "utf8"), "examples/shop"),
    "text/javascript",
  ],
};
const shopUrl = await listen(async (request) => {
  const [text, type] = shopFiles[new URL(request.url).pathname] ?? [];
  return type
    ? new Response(text, { headers: { "content-type": type } })
    : await shop.fetch(request);
});

/** It throws if the page does not say what it should. */
async function useTheShop(page: Page) {
  await page.goto(shopUrl);
  for (
    const [button, words] of [
      ["tr button", "Sign in first"],
      ["form button", "Signed in"],
      ["#more", "Cup"],
      ["tr:nth-child(3) button", "0 left"],
      ["tr button", "delivered"],
    ] as const
  ) {
    await page.locator(button).click();
    await page.waitForFunction(`document.body.innerText.includes("${words}")`, {
      timeout: 10_000,
    });
  }
  if (process.env.SCREENSHOT) {
    await page.screenshot({ path: process.env.SCREENSHOT });
  }
}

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
    "content-security-policy":
      `default-src 'self'; connect-src 'self' ${labUrl}`,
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
const lab = labAt([
  `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
]);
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
    failures.push(
      ...await page.evaluate(`callService("${labUrl}/api")`) as string[],
    );
    await useTheShop(page);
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
