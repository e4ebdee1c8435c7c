// Runs the conformance cases, also on shared and resizable memory, in Chromium.

import { existsSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { delimiter, join } from "node:path";
import process from "node:process";
import { chromium } from "playwright-core";
import { bundle } from "../support/bundle.ts";
import type { Report } from "../support/portable_checks.ts";

const executablePath = process.env.CHROMIUM ??
  ["chromium", "chromium-browser", "google-chrome"]
    .flatMap((name) =>
      process.env.PATH!.split(delimiter).map((folder) => join(folder, name))
    )
    .find((path) => existsSync(path));
if (!executablePath) {
  throw new Error("Install Chromium, or set CHROMIUM to its path");
}

const script = bundle('export * from "./tests/support/portable_checks.ts";');
const server = createServer((request, response) => {
  const isScript = request.url === "/checks.js";
  response.writeHead(200, {
    "content-type": isScript ? "text/javascript" : "text/html",
    // SharedArrayBuffer exists only on an isolated page.
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  }).end(isScript ? script : "<!doctype html>");
});
await new Promise<void>((ready) =>
  server.listen(0, "127.0.0.1", ready).unref()
);
setTimeout(() => process.exit(1), 120_000).unref();

const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});
try {
  const page = await browser.newPage();
  await page.goto(
    `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
  );
  const { passed, failures }: Report = await page.evaluate(
    'import("/checks.js").then((checks) => checks.runPortableChecks())',
  );
  for (const failure of failures) console.error(failure);
  console.log(
    `Chromium ${browser.version()}\n${passed} passed, ${failures.length} failed`,
  );
  process.exitCode = passed > 0 && failures.length === 0 ? 0 : 1;
} finally {
  await browser.close();
  server.close();
}
