import { assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { DENO_FLAGS, outputOf } from "../support/tools.ts";

function retained(scenario: string): number {
  const probe = "tests/system/probes/memory.ts";
  const args = ["run", "-A", "--v8-flags=--expose-gc", probe, scenario];
  return Number(outputOf(Deno.execPath(), args));
}

describe("memory", () => {
  it("is seen by the probe", () => {
    assertLess(7_000_000, retained("control"));
  });

  it("of a kept string is a few KiB, not its 1 MiB message", () => {
    assertLess(retained("hundred strings") / 100, 8192);
    assertLess(retained("hundred fields") / 100, 8192);
  });

  it("of the costliest default bodies fits a 64 MiB heap", () => {
    for (const kind of ["bytes", "views", "strings", "integers"]) {
      const flags = "--v8-flags=--expose-gc,--max-heap-size=64";
      const probe = "tests/system/probes/costliest_body.ts";
      const args = ["run", "-A", flags, probe, kind];
      assertLess(Number(outputOf(Deno.execPath(), args)), 64);
    }
  });

  it("of five costly bodies at once fits 128 MB", () => {
    const flags = "--v8-flags=--expose-gc,--max-heap-size=122";
    const probe = "tests/system/probes/five_bodies.ts";
    assertLess(
      Number(outputOf(Deno.execPath(), ["run", "-A", flags, probe])),
      100,
    );
  });

  for (const form of ["binary", "json", "compiled json"]) {
    it(`of the costliest typed bodies in ${form} fits a 64 MiB heap`, () => {
      const probe = "tests/system/probes/costliest_message.ts";
      const args = [
        "run",
        ...DENO_FLAGS,
        "--v8-flags=--expose-gc,--max-heap-size=64",
        probe,
        form,
      ];
      const held: Record<string, number> = JSON.parse(
        outputOf(Deno.execPath(), args),
      );
      assertLess(Math.max(...Object.values(held)), 44, JSON.stringify(held));
    });
  }

  it("shrinks back after a huge message", () => {
    assertLess(retained("huge message"), 256 * 1024);
  });
});
