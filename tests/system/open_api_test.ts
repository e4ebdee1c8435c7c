import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Validator } from "@seriousme/openapi-schema-validator";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { shop } from "../../examples/shop/shop.ts";
import { openApi, service } from "../../src/service/mod.ts";
import { cli } from "../support/cli.ts";
import { Everything, Tree } from "../support/every_kind.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { outputOf, root, tool } from "../support/tools.ts";
import { lab } from "./probes/service.ts";
import { launchers, withServer } from "./servers.ts";

const MODULE = "./tests/system/probes/payments.ts";

/** The same calls for each generator. `call` and `get` are its own spelling of them. */
const program = (
  head: string,
  call: (name: string, body: string) => string,
  get: string,
) =>
  `${head}
const paid = await ${call("pay", '{ type: "card", number: "4242" }')};
const { error } = await ${call("pay", '{ type: "bank", iban: "DE00" }')};
const page = await ${call("list", "{}")};
const got = await ${get}{ json: JSON.stringify({ limit: 3 }) } }${
    get.includes("params") ? " }" : ""
  });
const cleared = await ${call("admin/clear", "{}")};
// @ts-expect-error: the tag is missing.
const untagged = await ${call("pay", '{ number: "4242" }')};
// @ts-expect-error: an object would be sent as "[object Object]".
const malformed = () => ${get}{ json: { limit: 3 } } }${
    get.includes("params") ? " }" : ""
  });
console.log([
  paid.data?.type === "card" && paid.data.number,
  error?.kind === "outOfStock" && error.data.left,
  page.data?.limit.toFixed(),
  got.data?.limit,
  cleared.response?.status,
  untagged.error?.kind,
].join());`;

const GENERATORS = {
  "openapi-typescript": {
    args: [tool("openapi-typescript"), "api.json", "-o", "api.d.ts"],
    main: program(
      `import createClient from "openapi-fetch";
       import type { paths } from "./api.js";
       const api = createClient<paths>({ baseUrl: process.argv[2] });`,
      (name, body) => `api.POST("/${name}", { body: ${body} })`,
      'api.GET("/list", { params: { query: ',
    ),
  },
  "@hey-api/openapi-ts": {
    args: [
      tool("openapi-ts"),
      "-i",
      "./api.json",
      "-o",
      "api",
      "--no-log-file",
    ],
    main: program(
      `import * as api from "./api/index.js";
       import { client } from "./api/client.gen.js";
       client.setConfig({ baseUrl: process.argv[2] });`,
      (name, body) => `api.${name.replace("/c", "C")}({ body: ${body} })`,
      "api.listGet({ query: ",
    ),
  },
};

describe("an OpenAPI document", () => {
  it("passes a validator", async () => {
    const odd = service({
      all: { method: "GET", input: Everything, output: Everything },
      trees: { stream: Tree },
    });
    for (const definition of [shop, lab, odd]) {
      assertEquals(
        await new Validator().validate(
          openApi(definition, {
            title: "A",
            version: "1",
            servers: ["https://example.com/api/"],
          }),
        ),
        { valid: true },
      );
    }
  });

  for (const [name, { args, main }] of Object.entries(GENERATORS)) {
    it(`from the command line gives ${name} a typed client that calls the live service`, () =>
      inScratchFolder(async (folder) => {
        const { stderr } = await cli([
          "generate",
          "openapi",
          join(root, MODULE),
          "-o",
          join(folder, "api.json"),
        ]);
        assertEquals(stderr, "");
        symlinkSync(
          join(root, "tests/node_modules"),
          join(folder, "node_modules"),
        );
        writeFileSync(join(folder, "main.mts"), main);
        const node = (...args: string[]) =>
          outputOf(tool("node"), args, folder);
        node(...args);
        const flags =
          "--strict --noEmit --skipLibCheck --types node --module preserve --target es2022";
        node(
          "node_modules/typescript-oldest/bin/tsc",
          ...flags.split(" "),
          "main.mts",
        );
        await withServer(launchers.Bun, MODULE, (url) => {
          const output = outputOf(
            tool("bun"),
            ["main.mts", url.origin],
            folder,
          );
          return Promise.resolve(
            assertEquals(output, "4242,0,20,3,204,type-mismatch\n"),
          );
        });
      }));
  }
});
