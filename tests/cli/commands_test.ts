import {
  assert,
  assertEquals,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import denoJson from "../../deno.json" with { type: "json" };
import { cli } from "../support/cli.ts";
import { valid } from "../support/conformance.ts";
import { fromHex, toHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";

const EXAMPLE = plainPack([1, "Hello", Uint8Array.of(1, 2, 3)]);
const EXAMPLE_JSON = '[1,"Hello",{"hex":"010203"}]\n';
const ALL = concat(valid.map(({ bytes }) => bytes));

describe("unpack and pack", () => {
  it("write one compact line of JSON for each vector", async () => {
    const input = concat([
      EXAMPLE,
      plainPack([]),
      plainPack([2n ** 53n - 1n, 2n ** 53n]),
    ]);
    assertEquals(
      (await cli("unpack", input)).stdout,
      `${EXAMPLE_JSON}[]\n[9007199254740991,{"uint":"9007199254740992"}]\n`,
    );
  });

  it("round-trip every conformance case in every form", async () => {
    const json = (await cli("unpack -", ALL)).stdout;
    const forms = {
      binary: ALL,
      hex: Buffer.from(valid.map(({ bytes }) => `${toHex(bytes)}\n`).join("")),
      base64: Buffer.from(`${Buffer.from(ALL).toString("base64")}\n`),
    };
    for (const [form, expected] of Object.entries(forms)) {
      const packed = await cli(`pack --to ${form}`, json);
      assertEquals([packed.status, packed.bytes], [
        0,
        new Uint8Array(expected),
      ]);
      assertEquals((await cli(`unpack --from ${form}`, expected)).stdout, json);
    }
  });

  it("take no input as no vectors", async () => {
    for (const args of ["unpack", "unpack --from hex", "pack --to base64"]) {
      const { status, stdout, stderr } = await cli(args);
      assertEquals([status, stdout, stderr], [0, "", ""]);
    }
  });

  it("read text as PowerShell saves it, and large integers exactly", async () => {
    const text = '\ufeff[\r\n  18446744073709551615,\r\n\r\n  "é😀"\r\n]\r\n';
    const { bytes } = await cli("pack", text);
    assertEquals(bytes, plainPack([2n ** 64n - 1n, "é😀"]));
  });

  it("write what came before a fault, and one line of error", async () => {
    const unpacked = await cli("unpack", concat([EXAMPLE, fromHex("01 09")]));
    assertEquals([unpacked.status, unpacked.stdout], [1, EXAMPLE_JSON]);
    assertMatch(
      unpacked.stderr,
      /^variantvector: .*index 9 at offset 16.*\(unknown-index\)\n$/,
    );
    const packed = await cli("pack --to base64", '[300]\n\n["a", -1]\n');
    assertEquals([packed.status, packed.stdout], [1, "AQCBLA==\n"]);
    assertEquals(
      packed.stderr,
      "variantvector: Cannot pack, line 3: Cannot convert JSON [1]: -1 is not an integer from 0 to 2^53-1, or to 2^64-1 as a bigint (out-of-range)\n",
    );
  });

  it("have the decode options as flags", async () => {
    const cases = [
      ["", "01 0101ff", "see --invalid-utf8"],
      ["--invalid-utf8 bytes", "01 0101ff", '[{"hex":"ff"}]'],
      ["--invalid-utf8=replace", "01 0101ff", '["\ufffd"]'],
      ["--canonical", "8000", "--canonical forbids"],
      ["--integers number", "01 00fe20000000000000", "use --integers bigint"],
      ["--max-elements 1", "02", "--max-elements (1)"],
      ["--max-bytes 2", "01 0000", "--max-bytes (2)"],
    ];
    for (const [flags, hex, expected] of cases) {
      const { stdout, stderr } = await cli(`unpack ${flags}`, fromHex(hex!));
      assertStringIncludes(stdout + stderr, expected!);
    }
  });

  it("have limits high enough for a local file", async () => {
    const json = `[${"0,".repeat(300_000)}"${"x".repeat(9 << 20)}"]\n`;
    assert(
      (await cli("unpack", (await cli("pack", json)).bytes)).stdout === json,
    );
  });

  it("suggest --from when binary input looks like text", async () => {
    const cases: [string | Uint8Array, RegExp][] = [
      ["Packed Bytes: 1 0 7\n", /--from hex\n$/],
      [
        Buffer.from("\ufeff01 00 07\r\n", "utf16le"),
        /UTF-16 text: save it as UTF-8/,
      ],
      ["AQCBLA==\n", /--from base64\n$/],
      [EXAMPLE_JSON, /try pack\n$/],
      [fromHex("01 09"), /\(unknown-index\)\n$/],
      [fromHex("30 31 ff ff ff ff ff ff"), /\(unknown-index\)\n$/],
    ];
    for (const [input, ending] of cases) {
      assertMatch((await cli("unpack", input)).stderr, ending);
    }
  });
});

describe("inspect", () => {
  it("shows each field, with long payloads shortened", async () => {
    const input = concat([
      plainPack([300, "é".repeat(50)]),
      fromHex("8002 020107 0100"),
    ]);
    const { status, stdout } = await cli("inspect", input);
    assertEquals(status, 0);
    assertEquals(stdout.split("\n"), [
      "offset  bytes                        meaning",
      "     0  02                           vector 0: count 2",
      "     1  00                             element 0: uint",
      "     2  81 2c                            value 300",
      "     4  01                             element 1: string",
      "     5  64                               length 100",
      `     6  c3 a9 c3 a9 c3 a9 c3 a9 ...      "${"é".repeat(40)}..."`,
      "   106  80 02                        vector 1: count 2 (padded)",
      "   108  02                             element 0: bytes",
      "   109  01                               length 1",
      "   110  07                               1 byte",
      "   111  01                             element 1: string",
      "   112  00                               length 0",
      "",
    ]);
  });

  it("prints what it could read, and points at the fault", async () => {
    const cases: [string, RegExp][] = [
      [
        "01 01 05 48 65",
        /length 5\n +3 +48 65 +3 bytes missing\n +\^{5} +truncated\n$/,
      ],
      [
        "02 0007 8009 00",
        /value 7\n +3 +80 09 +refused\n +\^{5} +unknown-index\n$/,
      ],
      [
        "01 0104 636166e9",
        /"caf"\n +6 +e9 +not UTF-8\n +\^\^ +invalid-utf8\n$/,
      ],
      ["01 00 ff 01", /element 0: uint\n +2 +ff 01 +7 bytes missing\n/],
      ["", /\(end of input\) +1 byte missing\n/],
    ];
    for (const [hex, ending] of cases) {
      const { status, stdout, stderr } = await cli("inspect --from hex", hex);
      assertEquals(status, 1);
      assertMatch(stdout, ending);
      assertMatch(stderr, /^variantvector: Cannot unpack.*\n$/);
    }
    const { stdout, stderr } = await cli("inspect --from hex", "01 00 07\nzz");
    assertMatch(stdout + stderr, /value 7\n.*line 2: "zz" is not hex\n$/);
  });
});

describe("the command line", () => {
  it("never prints a control character of the data", async () => {
    const nasty = "\x1b[2J\x07\x7f\x9b\r\u202e\u2028";
    const runs = [
      await cli("inspect", plainPack([nasty])),
      await cli("unpack", plainPack([nasty])),
      await cli("unpack --from hex", nasty),
      await cli("pack", `[${nasty}]`),
      await cli(`unpack ${nasty}`),
    ];
    for (const { stdout, stderr } of runs) {
      assertMatch(stdout + stderr, /^[ -~…\n]*\\u001b[ -~…\n]*$/);
    }
    assertEquals(JSON.parse(runs[1]!.stdout), [nasty]);
  });

  it("has help with examples, and a version", async () => {
    const help = await cli("pack --help");
    assertEquals([help.status, help.stdout.includes("Examples:")], [0, true]);
    assertEquals((await cli("--version")).stdout, `${denoJson.version}\n`);
  });

  it("exits with 2 for a wrong call", async () => {
    for (
      const args of [
        "",
        "decode",
        "unpack a b",
        "unpack --nope",
        "unpack --from",
        "unpack --from octal",
        "unpack --to hex",
        "unpack --max-bytes 1.5",
        "pack --from hex",
        "pack --output=",
      ]
    ) {
      const { status, stdout, stderr } = await cli(args);
      assertEquals([status, stdout], [2, ""], args);
      assertMatch(stderr, /^variantvector: .+\nTry 'variantvector --help'.\n$/);
    }
  });
});
