// In process, so that every text can also be tried in every encoding and chunking.

import { assert, assertEquals, assertRejects } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { Base64Parser } from "../../src/cli/forms/base64.ts";
import { HexParser } from "../../src/cli/forms/hex.ts";
import { JsonValues } from "../../src/cli/forms/json_values.ts";
import { parseText, type TextParser } from "../../src/cli/forms/text.ts";
import { cli } from "../support/cli.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { cut, streamOf } from "../support/streams.ts";

function* encodings(text: string) {
  for (
    const marked of [
      text,
      `\ufeff${text}`,
      `\ufeff${text.replaceAll("\n", "\r\n")}`,
    ]
  ) yield Buffer.from(marked);
}

async function parse<T>(
  parser: TextParser<T>,
  bytes: Uint8Array,
  chunkSize: number,
) {
  const found = [];
  for await (
    const items of parseText(streamOf(cut(bytes, [chunkSize])), parser)
  ) {
    found.push(...items);
  }
  return found;
}

async function assertReads<T>(
  create: () => TextParser<T>,
  text: string,
  check: (found: T[]) => void,
) {
  for (const bytes of encodings(text)) {
    for (const size of text.length > 999 ? [1001] : [1, 3, 999]) {
      check(await parse(create(), bytes, size));
    }
  }
}

async function assertRefuses(
  create: () => TextParser<unknown>,
  cases: [string | Uint8Array, string][],
) {
  for (const [input, words] of cases) {
    for (
      const bytes of typeof input === "string" ? encodings(input) : [input]
    ) {
      for (const size of [1, 999]) {
        await assertRejects(() => parse(create(), bytes, size), Error, words);
      }
    }
  }
}

const bytesAre = (hex: string) => (found: Uint8Array[]) =>
  assertEquals(concat(found), fromHex(hex));

describe("hex", () => {
  const create = () => new HexParser();

  it("is read in every common spelling", async () => {
    for (
      const text of [
        "01000aff",
        "01000AFF\n",
        "\n01 00\t0a\n\nFF \n",
        "0x01, 0X00,0x0a,0xFF,",
        "0x010x000x0a0xff",
        "0x01000aff",
        "0x1, 0x0, 0xa, 0xff",
        "0100 0aff",
        "010\n00a\nff",
        "01000af\nf",
        "Packed Bytes: 01 00 0A FF \n",
        "Packed Bytes: 1 0 a ff \n",
        "Packed Bytes: 1 0\nPacked Bytes: 0A FF",
      ]
    ) await assertReads(create, text, bytesAre("01000aff"));
  });

  it("is read from one very long word", async () => {
    for (const unit of ["a0", "0xa0"]) {
      await assertReads(create, unit.repeat(6000), bytesAre("a0".repeat(6000)));
    }
  });

  it("is refused with its line when it is not clear", () =>
    assertRefuses(create, [
      ["01\n0g", 'line 2: "0g" is not hex'],
      ["01 0x", '"0x" is not hex'],
      ["[1 0 72]", "is not hex"],
      ["01\n010\n\n", "line 2: a word has an odd number"],
      ["010 007", "odd number"],
      ["0100 7", "half a byte"],
      [
        fromHex("30 31 0a ff 30 31 30 31"),
        "line 2: the text is not UTF-8",
      ],
      ...["01", "\ufeff01"].map((
        text,
      ): [Uint8Array, string] => [
        Buffer.from(text, "utf16le"),
        "iconv -f UTF-16",
      ]),
    ]));
});

describe("base64", () => {
  const create = () => new Base64Parser();

  it("is read in both alphabets, padded or not, wrapped or not", async () => {
    for (
      const text of [
        "+/8BAg==",
        "-_8BAg",
        "+/8\nBAg\n=\n=\n",
        " +/8B Ag \n\n",
        "+/8=\nAQI=\n",
      ]
    ) {
      await assertReads(create, text, bytesAre("fbff0102"));
    }
  });

  it("is refused with its line when it is damaged", () =>
    assertRefuses(create, [
      ["AAAA\nA*", 'line 2: "*" is not base64'],
      ["AAAAA", "stops inside a byte"],
      ["AB==", "stops inside a byte"],
      ["AA=", "lacks"],
      ["AA=A", "lacks"],
      ["AAA==", "pads nothing"],
    ]));
});

describe("JSON", () => {
  const create = () => new JsonValues("pack");

  it("is read as lines or pretty-printed", async () => {
    const text = String.raw`[]

      [
        0, 9007199254740993, 1.0, 1.5e3, {"uint" : "18446744073709551615"},
        "é😀\"\\\n\ud83d\ude00]", "", {"hex":"0aFF"}, { "base64": "-_8" }
      ]`;
    const expected = [[], [
      0,
      2n ** 53n + 1n,
      1,
      1500,
      2n ** 64n - 1n,
      'é😀"\\\n😀]',
      "",
      fromHex("0aff"),
      fromHex("fbff"),
    ]];
    await assertReads(
      create,
      text,
      (found) => assertEquals(found.map(({ line }) => line), [1, 3]),
    );
    assertEquals(
      Uint8Array.from((await cli("pack", text)).bytes),
      concat(expected.map((vector) => plainPack(vector))),
    );
  });

  it("is refused with its line when it is no JSON", () =>
    assertRefuses(create, [
      ...[
        ["01", "01 is not JSON"],
        ["'a'", "'a' is not JSON"],
        ["", 'a comma stands before "]"'],
        ['"\\q"', '"\\q" is not JSON'],
        ['{"hex" "aa"}', 'expected ":"'],
        ["1 2", 'expected a comma or "]"'],
      ].map((
        [text, words],
      ): [string, string] => [`[]\n[0, ${text}]`, `line 2: ${words}`]),
      ['["a\n"]', "line 1"],
      ["[1", "does not end"],
      [
        Buffer.from('[]\n[0,"caf\xe9"]\n', "latin1"),
        "line 2: the text is not UTF-8",
      ],
      [Buffer.from('["\xc3', "latin1"), "line 1: the text is not UTF-8"],
    ]));

  for (
    const [element, words] of [
      ["-1", "[1]: -1 is not an integer"],
      ["1.5", "[1]: 1.5 is not an integer"],
      ["1.00000000000000000001", "would be rounded"],
      ["1e-999", "would be rounded"],
      ["1e19", 'send it as {"uint":"…"}'],
      ["18446744073709551616", "[1]: 18446744073709551616n is not"],
      ["[1]", "[1]: value must be an integer"],
      ['"\\ud800"', "[1]: string has a lone surrogate"],
      ['{"hex":"a"}', "[1]: value must be an integer"],
      ['{"hex":"aa","hex":"bb"}', "only one key"],
    ]
  ) {
    it(`is refused rather than changed, with the element ${element}`, async () => {
      const { status, stdout, stderr } = await cli(
        "pack --to hex",
        `[]\n[0, ${element}]`,
      );
      assertEquals([status, stdout], [1, "00\n"]);
      assert(stderr.includes("line 2") && stderr.includes(words!), stderr);
    });
  }
});
