// The Go handler and client among middleware, deadlines and HTTP/2. NEWER_GO names a second `go` to try.

import { assertEquals } from "@std/assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";
import { MEDIA_TYPE } from "../../src/edge/mod.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { service } from "../../src/service/mod.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root } from "../support/tools.ts";
import { withNginx } from "../system/nginx.ts";
import { buildGo } from "./drivers.ts";
import { start } from "./service/sites.ts";

const api = service({
  tenant: { method: "GET", output: s.string },
  count: { input: s.uint, stream: s.uint },
  raw: { stream: s.json },
  signed: { guard: "signature", input: s.string, output: s.string },
  tally: { input: s.dict(s.uint) },
  tight: {
    input: s.bytes,
    maxBytes: 16,
    maxElements: 1,
    errors: { busy: { status: 409, data: s.array(s.string) } },
  },
  wait: {},
});

const expected = (hasReadDeadline: boolean) => [
  "declared error above the route's limits: true",
  "cancelled stream: 5 items, send fails, client 500, reported 0",
  "late stream: 5 items, send fails, client 500, reported 1",
  "signed body: tea, chunked 200",
  "client timeout: true true",
  "left: 499",
  "flushed through FlushError: true",
  "HTTP/2: 413, 1 connection",
  "long key: 400 true",
  'json line: "{\\"value\\":[1,2]}\\n{\\"end\\":true}\\n"',
  "hints: true true true",
  hasReadDeadline
    ? "stalled: 408, reads after the return 0, closed true"
    : "stalled: no deadline",
  "",
];

async function assertBehindNginx(program: string) {
  const server = start(program, "serve");
  try {
    await withNginx(new URL(await server.firstLine), async (url) => {
      for (const name of ["a", "b", "a"]) {
        assertEquals(
          await (await fetch(`${url}tenant`, { headers: { "x-tenant": name } }))
            .json(),
          name,
        );
      }
      const noise = Uint8Array.from(
        { length: 900_000 },
        (_, i) => Math.imul(i, i ^ 0x9e37_79b9) >>> 13,
      );
      const headers = {
        "content-type": MEDIA_TYPE,
        "content-encoding": "gzip",
      };
      const body = new Uint8Array(gzipSync(noise, { level: 0 }));
      for (let i = 0; i < 12; i++) {
        const reply = await fetch(`${url}tight`, {
          method: "POST",
          headers,
          body,
        });
        await reply.arrayBuffer();
        assertEquals(reply.status, 415);
      }
    }, true);
  } finally {
    await server.end();
  }
}

Deno.test("generated Go among middleware and proxies", () =>
  inScratchFolder(async (folder) => {
    const main = readFileSync(
      join(root, "tests/languages/service/middleware.go"),
      "utf8",
    );
    const program = buildGo(folder, describe({ api }), main, {
      json: true,
      service: true,
    }, "-race");
    for (
      const go of ["go", process.env.NEWER_GO].filter((each) =>
        each !== undefined
      )
    ) {
      outputOf("env", [
        "CGO_ENABLED=1",
        "CC=gcc",
        go,
        "build",
        "-race",
        "-o",
        "main",
        ".",
      ], folder);
      const isOldest = outputOf(go, ["version"]).includes("go1.19");
      assertEquals(
        outputOf(program, ["check"]).split("\n"),
        expected(!isOldest),
      );
      await assertBehindNginx(program);
    }
  }));
