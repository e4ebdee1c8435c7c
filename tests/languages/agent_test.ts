// The example's Go agent, against its edge function.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { join } from "node:path";
import { offsetOf, packed } from "../support/foreign.ts";
import { outputOf, root } from "../support/tools.ts";
import { launchers, withServer } from "../system/servers.ts";

const AGENT = join(root, "examples/agent/go");

const COMMANDS = [
  "ok",
  "sleep 5s: cpu is 0.93 on 2024-05-01T12:00:00.000Z",
  "move the clock by -250 ms from 2024-05-01T12:00:00Z",
  "clean [/var]",
  "sleep 200ms",
  "ok",
];

/** A bad message, its path, its element, and how far into that the fault lies. */
const BAD: [Parameters<typeof packed>, (string | number)[], number, number][] =
  [
    [[1, 5], ["body"], 1, 1],
    [[1, 1, "probe", "token"], ["body", "token"], 3, 0],
    [[1, 2, 0, "cpu", 0, "mem"], ["body", "values", "mem"], 6, 0],
    [[1, 3, 2n ** 63n, 0], ["body", "drift"], 2, 1],
    [[1, 3, 0, 2n ** 62n], ["body", "at"], 3, 1],
    [[1, 4, "/", 0, "/var", 2 ** 32], ["body", "disks", 1, "full"], 5, 1],
    [[1, 7, 20, 9, 1, 2], ["body", "args"], 3, 1],
    [[1, 9, "line", "more"], ["body"], 3, 0],
  ];

describe("the agent example", () => {
  it("is tidy Go", () => {
    assertEquals(
      outputOf("gofmt", ["-l", "."], AGENT) +
        outputOf("go", ["vet", "."], AGENT),
      "",
    );
  });

  for (
    const [server, module] of [["deno serve", "deno.ts"], [
      "workerd",
      "worker.ts",
    ]] as const
  ) {
    it(`is served by ${server}`, () =>
      withServer(
        launchers[server],
        `./examples/agent/${module}`,
        async (url) => {
          for (const scheme of ["http", "ws"]) {
            const output = outputOf("go", [
              "run",
              ".",
              `${scheme}://${url.host}/`,
            ], AGENT);
            assertEquals(output.trimEnd().split("\n"), COMMANDS);
          }
          for (const [vector, path, element, inside] of BAD) {
            const response = await fetch(url, {
              method: "POST",
              body: packed(...vector),
            });
            const problem = await response.json();
            assertEquals([response.status, problem.path, problem.offset], [
              400,
              path,
              offsetOf(vector, element) + inside,
            ]);
          }
          for (
            const [data, reason] of [[packed(1, 5), "invalid-value"], [
              "text",
              "invalid-input",
            ]] as const
          ) {
            const socket = new WebSocket(`ws://${url.host}/`);
            socket.onopen = () => socket.send(data);
            const closed = await new Promise<CloseEvent>((resolve) =>
              socket.onclose = resolve
            );
            assertEquals([closed.code, closed.reason], [1007, reason]);
          }
        },
      ));
  }
});
