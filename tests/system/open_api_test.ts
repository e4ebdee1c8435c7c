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

const CLIENT = `import createClient from "openapi-fetch";
import type { paths } from "./shop.js";
const api = createClient<paths>({ baseUrl: process.argv[2] });
const session = await api.POST("/signIn", { body: { name: "guest", password: "tea" } });
const headers = { authorization: "Bearer " + session.data?.token };
const product = await api.GET("/getProduct", { params: { query: { json: JSON.stringify({ id: 2 }) } } });
const { error } = await api.POST("/placeOrder", { body: { product: 3, quantity: 1 }, headers });
const receipt = await api.POST("/placeOrder", { body: { product: 1, quantity: 2 }, headers });
const cancelled = await api.POST("/cancelOrder", { body: { id: receipt.data!.id }, headers });
// @ts-expect-error: the quantity is missing.
const refused = await api.POST("/placeOrder", { body: { product: 1 }, headers });
console.log([product.data?.name, error && "data" in error && error.data.left, receipt.data?.totalCents, cancelled.response.status, refused.error?.kind].join());`;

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

  it("from the command line gives a typed client that calls the live service", () =>
    inScratchFolder(async (folder) => {
      const { stderr } = await cli([
        "generate",
        "openapi",
        join(root, "examples/shop/shop.ts"),
        "-o",
        join(folder, "shop.json"),
      ]);
      assertEquals(stderr, "");
      symlinkSync(
        join(root, "tests/node_modules"),
        join(folder, "node_modules"),
      );
      writeFileSync(join(folder, "main.mts"), CLIENT);
      const node = (...args: string[]) => outputOf(tool("node"), args, folder);
      node(tool("openapi-typescript"), "shop.json", "-o", "shop.d.ts");
      node(
        "node_modules/typescript-oldest/bin/tsc",
        "--strict",
        "--skipLibCheck",
        "--types",
        "node",
        "--module",
        "nodenext",
        "--target",
        "es2022",
        "main.mts",
      );
      await withServer(
        launchers.Bun,
        "./examples/shop/server.ts",
        (url) =>
          Promise.resolve(
            assertEquals(
              node("main.mjs", `${url}api`),
              "Oolong,0,900,204,missing-field\n",
            ),
          ),
      );
    }));
});
