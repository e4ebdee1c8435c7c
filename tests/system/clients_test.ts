// What differs between the places in which a client runs.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, bundleScript } from "../support/bundle.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { NODES, outputOf, root, tool } from "../support/tools.ts";

const REFUSALS = "http-status,400,unknown-index";

describe("under fake timers", () => {
  const withProbe = (test: string, run: (folder: string) => void) =>
    inScratchFolder((folder) => {
      writeFileSync(
        join(folder, "probe.mjs"),
        bundle('export * from "./tests/system/probes/fake_timers.ts";'),
      );
      writeFileSync(join(folder, "a.test.mjs"), test);
      run(folder);
    });

  it("of node:test, bad bodies are still refused", () =>
    withProbe(
      `import { mock } from "node:test";
       mock.timers.enable();
       console.log(await (await import("./probe.mjs")).refusals());`,
      (folder) => {
        for (const node of Object.values(NODES)) {
          assertEquals(
            outputOf(node, ["a.test.mjs"], folder).trim(),
            REFUSALS,
          );
        }
      },
    ));

  it("of Vitest, bad bodies are still refused", () =>
    withProbe(
      `import { refusals } from "./probe.mjs";
       test("settles", async () => { vi.useFakeTimers(); expect(await refusals()).toBe("${REFUSALS}"); });`,
      (folder) => {
        const vitest = join(root, "tests/node_modules/vitest/vitest.mjs");
        assertStringIncludes(
          outputOf(tool("node"), [vitest, "run", "--globals"], folder),
          "1 passed",
        );
      },
    ));
});

describe("on Node 22", () => {
  it("call follows a 307 with its body", () =>
    inScratchFolder((folder) => {
      writeFileSync(
        join(folder, "main.mjs"),
        bundleScript(
          `import { createServer } from "node:http";
         import { call, decodeBody } from "./src/edge/mod.ts";
         import { uint } from "./src/schema/mod.ts";
         const server = createServer(async (request, response) => {
           console.log((await decodeBody(uint, request)).value + request.url);
           response.writeHead(request.url === "/" ? 307 : 204, { location: "/new" }).end();
         }).listen(0, "127.0.0.1", async () => {
           const { ok } = await call({ input: uint }, "http://127.0.0.1:" + server.address().port, 7);
           process.exit(ok ? 0 : 1);
         });`,
        ),
      );
      assertEquals(
        outputOf(tool("node22"), ["main.mjs"], folder),
        "7/\n7/new\n",
      );
    }));
});
