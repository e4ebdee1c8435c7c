import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { cli } from "../support/cli.ts";
import { fromHex } from "../support/hex.ts";
import { inScratchFolder } from "../support/scratch.ts";

const TWO_FRAMES = fromHex("00000003 010007 00000003 010008");

/** Each row's offset and meaning. */
const rowsOf = (dump: string) =>
  dump.trimEnd().split("\n").slice(1).map((row) =>
    `${row.slice(0, 6).trim()} ${row.slice(37).trim()}`.trim()
  );

suite("--length-prefix", () => {
  it("packs frames", async () => {
    const { bytes } = await cli("pack --length-prefix u32be", "[7] [8]");
    assertEquals(bytes, TWO_FRAMES);
  });

  it("unpacks frames", async () => {
    const { stdout } = await cli("unpack --length-prefix u32be", TWO_FRAMES);
    assertEquals(stdout, "[7]\n[8]\n");
  });

  it("works with a schema", () =>
    inScratchFolder(async (folder) => {
      const path = join(folder, "schemas.json");
      writeFileSync(
        path,
        JSON.stringify(describe({ Point: s.record({ x: s.uint }) })),
      );
      const flags = ["--length-prefix", "u32be", "--schema", path];
      const { stdout } = await cli(["unpack", ...flags], TWO_FRAMES);
      assertEquals(stdout, '{"x":7}\n{"x":8}\n');
      assertEquals((await cli(["pack", ...flags], stdout)).bytes, TWO_FRAMES);
      assertEquals(
        rowsOf((await cli(["inspect", ...flags], TWO_FRAMES)).stdout).slice(3),
        [
          "7 frame 1: length 3",
          "11 message 1, Point: record, count 1",
          "12 x: 8",
        ],
      );
    }));

  for (
    const [name, hex, rows] of [
      ["spare bytes", "0002 00 09", [
        "0 frame 0: length 2",
        "2 vector 0: count 0",
        "3 spare bytes",
        "trailing-bytes",
      ]],
      ["a cut frame", "0005 01", [
        "0 frame 0: length 5",
        "2 frame 0: 4 bytes missing",
        "truncated",
      ]],
      ["a cut prefix", "00", ["0 frame 0: 1 byte missing", "truncated"]],
      ["an empty frame", "0000", [
        "0 frame 0: length 0",
        "2 1 byte missing",
        "truncated",
      ]],
      ["a long frame", "0100", ["0 frame 0: refused", "limit-exceeded"]],
    ] as const
  ) {
    it(`shows ${name}`, async () => {
      const { status, stdout } = await cli(
        "inspect --length-prefix u16be --max-bytes 99",
        fromHex(hex),
      );
      assertEquals([status, rowsOf(stdout)], [1, [...rows]]);
    });
  }

  it("names the line of a message that it cannot count", async () => {
    const { status, bytes, stderr } = await cli(
      "pack --length-prefix u16be",
      `[7]\n["${"a".repeat(70_000)}"]`,
    );
    assertEquals([status, bytes], [1, fromHex("0003 010007")]);
    assertStringIncludes(stderr, "line 2");
  });

  for (const flags of ["", "--length-prefix u32le"]) {
    it(`is suggested after a failure with ${flags || "no flag"}`, async () => {
      const { stderr } = await cli(`unpack ${flags}`, TWO_FRAMES);
      assertStringIncludes(stderr, "try --length-prefix u32be");
    });
  }

  it("lists its choices", async () => {
    const { status, stderr } = await cli("unpack --length-prefix u32");
    assertEquals(status, 2);
    assertStringIncludes(
      stderr,
      "one of u16be, u16le, u32be, u32le, leb128, varsizedint",
    );
  });
});
