// Bytes as real tools and languages print them.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { execSync } from "node:child_process";
import { inspect } from "node:util";
import { PrintedBytesParser } from "../../src/cli/forms/printed_bytes.ts";
import { cli } from "../support/cli.ts";
import { fromHex } from "../support/hex.ts";

type Form = "hex" | "decimal";

/** The bytes, or the message that refuses them. */
function read(form: Form, text: string) {
  const parser = new PrintedBytesParser(form);
  try {
    for (const piece of text.match(/[^]{1,7}/g) ?? []) parser.write(piece);
    parser.end();
    return concat(parser.found);
  } catch (thrown) {
    return (thrown as Error).message;
  }
}

const printed = (command: string, input: Uint8Array) =>
  execSync(command, { input, encoding: "utf8" });

const SAMPLES = [
  fromHex("01 00 07"),
  new Uint8Array(
    Buffer.from("ab cd ef 01 | <> * 23 45 67 89 0123456789abcdef  "),
  ),
  Uint8Array.from({ length: 256 }, (_, i) => i),
  concat([
    fromHex("0102"),
    new Uint8Array(200),
    fromHex("030405"),
    new Uint8Array(99),
  ]),
];

const TOOLS: [Form, string][] = [
  ...[
    "hexdump -C",
    "hexdump",
    "od",
    "od -b",
    "od -x",
    "od -tx1",
    "od -Ax -tx1z",
    "od -Ad -tx1",
    "od -An -v -tx1",
    "xxd",
    "xxd -a",
    "xxd -g1 -u",
    "xxd -p",
    "xxd -i",
  ].map((command): [Form, string] => ["hex", command]),
  ["decimal", "od -tu1"],
  ["decimal", "od -An -v -tu1"],
];

describe("pasted bytes", () => {
  it("are read from each dump tool", () => {
    for (const [form, command] of TOOLS) {
      for (const bytes of SAMPLES) {
        assertEquals(
          `${read(form, printed(command, bytes))}`,
          `${bytes}`,
          command,
        );
      }
    }
  });

  it("are read or refused, but never misread, from other modes of those tools", () => {
    for (
      const command of [
        "od -c",
        "od -d",
        "od -tu1",
        "od -tx4",
        "xxd -e",
        "xxd -b",
        "xxd -s 16",
        "hexdump -x",
        "hexdump -d",
      ]
    ) {
      for (const bytes of SAMPLES.slice(1)) {
        const result = read("hex", printed(command, bytes));
        if (typeof result !== "string") assertEquals(result, bytes, command);
      }
    }
  });

  it("are read from PowerShell's Format-Hex, without its ruler", () => {
    const ruler = "00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F";
    const rows = [
      "01 01 10 41 42 20 43 44 20 C3 A9 61 62 63 64 65",
      "66 67 68".padEnd(47),
    ];
    const older = `\r\n           ${ruler}\r\n\r\n00000000   ${
      rows[0]
    }  ...AB CD Ã©abcde\r\n00000010   ${rows[1]}  fgh\r\n`;
    const newer =
      `\n   Label: C:\\a.bin\n\n          Offset Bytes${" ".repeat(43)}Ascii\n${
        " ".repeat(17)
      }${ruler}\n` +
      `          ------ ${"-".repeat(47)} -----\n0000000000000000 ${
        rows[0]
      } ���AB CD Ã©abcde\n0000000000000010 ${rows[1]} fgh\n`;
    for (
      const text of [older, `\r\n           Path: C:\\a.bin\r\n${older}`, newer]
    ) {
      assertEquals(read("hex", text), fromHex(rows.join("")));
    }
  });

  it("are read from each language", () => {
    const bytes = fromHex("01 00 2a");
    const forms: Record<Form, string[]> = {
      hex: [
        "0000   01 00 2a",
        "0000   01 00 2a                                          ..*",
        "00000000  01 00 2a                                          |..*|",
        "\t0x0000:  0100 2a",
        "01:00:2a",
        "01-00-2A",
        "<Buffer 01 00 2a>",
        "[]byte{0x1, 0x0, 0x2a}",
        "unsigned char a[] = {\n  0x01, 0x00, 0x2a\n};\nunsigned int a_len = 3;",
        "Uint8Array(3) [ 1, 0, 42 ]",
        "b'\\x01\\x00*'",
        'bytearray(b"\\x01\\000*")',
        "\\x01\\x00\\x2a",
        "\\x01002a",
      ],
      decimal: [
        "1,0,42",
        "[1 0 42]",
        "[1]\n[0, 42]",
        "Uint8Array(3) [\n  1, 0,\n  42\n]",
        "[]byte{1, 0, 42}",
        "new byte[]{1, 0, 42}",
      ],
    };
    for (const [form, texts] of Object.entries(forms)) {
      for (const text of texts) {
        assertEquals(read(form as Form, text), bytes, text);
      }
    }
  });

  it("stay plain hex where they were", () => {
    for (
      const text of [
        "0000",
        "0000 0100 07",
        "00000000 01000700",
        "00 00 01 00 07",
        "1,0,42",
      ]
    ) {
      assertEquals(read("hex", text), fromHex(text.replace(/\b\w\b/g, "0$&")));
    }
  });

  it("are refused when cut short or out of step", () => {
    const lines = (command: string) =>
      printed(command, SAMPLES[2]!).trim().split("\n");
    const cases: [Form, string, string][] = [
      [
        "hex",
        lines("xxd").toSpliced(2, 1).join("\n"),
        "line 3: offset 00000030",
      ],
      ["hex", lines("hexdump -C").slice(1).join("\n"), "line 1: offset"],
      ["hex", lines("od -tx1").slice(0, -1).join("\n"), "cut short"],
      ["hex", "00000000  01 00 07  |...|\n*", "cut short"],
      ["hex", "0000   01 00 0", "not a row of bytes"],
      ["hex", "00000000  01 00  |...|", "not a row of bytes"],
      ["hex", inspect(Buffer.alloc(999)), "cut short"],
      ["hex", "Uint8Array(101) [ 1, ... 100 more items ]", "cut short"],
      ["hex", "Uint8Array(4) [ 1, 0, 7 ]", "3 of the 4 bytes"],
      ["hex", "b'\\x01\\x0", "cut short"],
      ["hex", "b'\\x01\\x0'", "not a byte"],
      ["hex", "[1 0 42]", "--from decimal"],
      ["decimal", "[1 0 42", "cut short"],
      ["decimal", "1 0 256", '"256" is not a decimal byte'],
      ["decimal", "001 000 052", "not a decimal byte"],
    ];
    for (const [form, text, words] of cases) {
      assertStringIncludes(String(read(form, text)), words);
    }
  });

  it("reach the commands, or the error names what would read them", async () => {
    assertEquals(
      (await cli("unpack --from hex", "0000   01 00 07")).stdout,
      "[7]\n",
    );
    assertEquals(
      (await cli("unpack --from decimal", "1,0,42")).stdout,
      "[42]\n",
    );
    const cases = [
      ["unpack --from hex", "1,0,129,44", "--from decimal"],
      [
        "inspect --from hex",
        "1 1 10 97 97 97 97 97 97 97 97 97 97",
        "--from decimal",
      ],
      [
        "unpack --from hex",
        printed("od -An -x", fromHex("01 01 03 616263")),
        "swapped",
      ],
      ["unpack", printed("xxd", SAMPLES[0]!), "--from hex"],
      ["unpack", "[]byte{0x1, 0x0, 0x7}", "--from hex"],
      ["unpack", "b'\\x01\\x00\\x07'", "--from hex"],
      ["unpack", "[1 0 42]", "--from decimal"],
    ] as const;
    await Promise.all(cases.map(async ([args, input, words]) => {
      const { status, stderr } = await cli(args, input);
      assert(status === 1 && stderr.includes(words), `${input}: ${stderr}`);
    }));
  });
});
