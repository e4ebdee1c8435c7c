import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { cli } from "../support/cli.ts";
import { float64bits, Message, packed } from "../support/foreign.ts";
import { inScratchFolder } from "../support/scratch.ts";

const withSource = (
  schemas: Parameters<typeof describe>[0],
  use: (path: string) => Promise<void>,
) =>
  inScratchFolder((folder) => {
    const path = join(folder, "schemas.json");
    writeFileSync(path, JSON.stringify(describe(schemas)));
    return use(path);
  });

/** Each row's offset and meaning. */
const rowsOf = (dump: string) =>
  dump.trimEnd().split("\n").slice(1).map((row) =>
    `${row.slice(0, 6).trim()} ${row.slice(37)}`
  );

suite("the command line, with a layout of another program", () => {
  it("unpacks, packs and shows it", () =>
    withSource({ Message }, async (path) => {
      const bytes = packed(1, 2, 0, "cpu", float64bits(0.5));
      const json = await cli(["unpack", "--schema", path], bytes);
      assertEquals(
        json.stdout,
        '{"version":1,"body":{"type":"metrics","at":"1970-01-01T00:00:00.000Z","values":{"cpu":0.5}}}\n',
      );
      assertEquals(
        (await cli(["pack", "--schema", path], json.stdout)).bytes,
        bytes,
      );
      assertEquals(
        rowsOf(
          (await cli(
            ["inspect", "--schema", path],
            packed(1, 7, 20, 1, "x", 5, 6),
          )).stdout,
        ),
        [
          "0 message 0, Message: record, count 7",
          "1   version: 1",
          "3   body: rest coded",
          '3     case: "event", code 7',
          '5     level: "info"',
          "7     args: counted array, count 1",
          '9       [0]: "x"',
          "12     crc: 5",
          "14     [4]: not in the schema, skipped",
        ],
      );
    }));

  it("packs a case without its final marks, and a variant with all its digits", () =>
    withSource({
      T: s.coded("op", {
        a: [1, s.record({ any: s.variant, more: s.optional(s.uint) })],
      }),
    }, async (path) => {
      const { bytes } = await cli(
        ["pack", "--schema", path],
        '{"op":"a","any":18446744073709551615}',
      );
      assertEquals(bytes, packed(1, 2n ** 64n - 1n));
    }));

  it("refuses extra elements under --exact", () =>
    withSource({ Message }, async (path) => {
      for (const command of ["unpack", "inspect"]) {
        const { status, stderr } = await cli([
          command,
          "--exact",
          "--schema",
          path,
        ], packed(1, 7, 20, 0, 5, 6));
        assertEquals(status, 1);
        assertStringIncludes(stderr, "offset 11 is extra");
        assertEquals((await cli([command, "--exact"])).status, 2);
      }
    }));

  it("generates Go and C++ for it", () =>
    withSource({ Message }, async (path) => {
      for (
        const [language, type] of [["go", "type MessageBody struct"], [
          "cpp",
          "struct MessageBody {",
        ]]
      ) {
        assertStringIncludes(
          (await cli(["generate", language!, path])).stdout,
          type!,
        );
      }
    }));

  const Tip = s.coded("tip", {
    some: [1, s.record({ cents: s.optional(s.uint) })],
  });
  const Sale = s.record({ extra: s.inline(Tip), crc: s.int("cast8") });

  it("shows an inline, and what follows it", () =>
    withSource({ Sale }, async (path) => {
      const bytes = Uint8Array.of(4, 0, 1, 0, 50, 0, 0x80, 0xff, 1, 1, 0xff);
      assertEquals(
        rowsOf((await cli(["inspect", "--schema", path], bytes)).stdout),
        [
          "0 message 0, Sale: record, count 4",
          "1   extra: inline coded",
          '1     case: "some", code 1',
          "3     cents: 50",
          "5   crc: -1",
          "8   [3]: not in the schema, skipped",
        ],
      );
    }));

  it("shows where an inline is cut short", () =>
    withSource({ Sale }, async (path) => {
      const { stdout } = await cli(["inspect", "--schema", path], packed(1));
      assertEquals(rowsOf(stdout).at(-2), "3     extra.cents: missing");
    }));
});

suite("inspect --nested", () => {
  const bytes = packed(packed(packed("\x1b"), 7), Uint8Array.of(1, 0, 7, 7));

  it("opens the bytes that are exactly one vector", async () => {
    const { status, stdout } = await cli("inspect --nested", bytes);
    assertEquals([status, rowsOf(stdout)], [0, [
      "0 vector 0: count 2",
      "1   element 0: bytes",
      "2     length 9",
      "3     9 bytes",
      "3     perhaps a vector: count 2",
      "4       element 0: bytes",
      "5         length 4",
      "6         4 bytes",
      "6         perhaps a vector: count 1",
      "7           element 0: string",
      "8             length 1",
      '9             "\\u001b"',
      "10       element 1: uint",
      "11         value 7",
      "12   element 1: bytes",
      "13     length 4",
      "14     4 bytes",
    ]]);
  });

  it("stops at --max-depth, and never changes the exit status", async () => {
    const guesses = async (flags: string, input: Uint8Array) => {
      const { status, stdout } = await cli(`inspect --nested ${flags}`, input);
      return [status, stdout.split("perhaps").length - 1];
    };
    assertEquals(await guesses("--max-depth 2", bytes), [0, 1]);
    assertEquals(await guesses("--max-depth 0", bytes), [0, 0]);
    // Padded, not UTF-8, and with more elements than the limit.
    assertEquals(
      await guesses(
        "--canonical --max-elements 1",
        packed(Uint8Array.of(2, 0, 0x80, 1, 1, 1, 0xff)),
      ),
      [0, 1],
    );
    let deep = packed();
    for (let i = 0; i < 5000; i++) deep = packed(deep);
    assertEquals(await guesses("--max-depth Infinity", deep), [0, 5000]);
    assertEquals((await cli("inspect --nested --schema any.json")).status, 2);
  });
});
