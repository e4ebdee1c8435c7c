// The CLI's JSON 1 and its flags, as f05f8db writes and reads them.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { cli } from "../support/cli.ts";
import runs from "./cli.json" with { type: "json" };

describe("the command line of f05f8db", () => {
  it("gives the same output and status", async () => {
    await Promise.all(runs.map(async ({ args, input, ...expected }) => {
      const { status, stdout } = await cli(args, input);
      assertEquals({ status, stdout }, expected, args);
    }));
  });
});
