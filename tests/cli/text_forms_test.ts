// In process, so that every text can also be tried in every encoding and chunking.

import { assertEquals, assertRejects } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { Base64Parser } from "../../src/cli/forms/base64.ts";
import { HexParser } from "../../src/cli/forms/hex.ts";
import { JsonParser } from "../../src/cli/forms/json_parser.ts";
import { parseText, type TextParser } from "../../src/cli/forms/text.ts";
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
  ) {
    yield Buffer.from(marked);
    yield Buffer.from(marked, "utf16le");
    yield Buffer.from(marked, "utf16le").swap16();
  }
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
        "line 2: the text is not valid UTF-8",
      ],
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
  const create = () => new JsonParser();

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
      (found) =>
        assertEquals(
          found.map((v) => plainPack(v)),
          expected.map((v) => plainPack(v)),
        ),
    );
  });

  it("is refused with its line and element, rather than changed", () => {
    const elements = [
      ["-1", "-1 is negative"],
      ["1.5", "1.5 is not an integer"],
      ["1.00000000000000000001", "1.00000000000000000001 is not an integer"],
      ["1e-999", "1e-999 is not an integer"],
      ["1e19", '1e19 may be rounded; write every digit, as {"uint":"…"}'],
      [
        "18446744073709551616",
        '"18446744073709551616" is not an integer from 0',
      ],
      ...["true", "null", "[1]", "01", "'a'"].map((
        text,
      ) => [text, "expected an integer"]),
      ["", 'a comma stands before "]"'],
      ['"\\ud800"', "string has a lone surrogate"],
      ['"\\q"', '"\\q" is not a JSON string'],
      ['{"uint":5}', "expected a string"],
      ['{"uint":"-5"}', '"-5" is not an integer'],
      ['{"hex":"a"}', '"a" is not pairs of hex'],
      ['{"base64":"a*"}', '"*" is not base64'],
      ['{"text":"a"}', "expected the key"],
      ['{"hex" "aa"}', 'expected ":"'],
      ['{"hex":"aa","hex":"bb"}', 'expected "}"'],
      ["1 2", 'expected "," or "]"'],
    ];
    return assertRefuses(create, [
      ...elements.map((
        [text, words],
      ): [string, string] => [
        `[]\n[0, ${text}]`,
        `line 2, element 1: ${words}`,
      ]),
      ['["a\n"]', "line 1, element 0"],
      ["[1", "got the end of the input"],
      ['[]\n{"a":1}', "line 2: expected an array"],
      [
        Buffer.from('[]\n[0,"caf\xe9"]\n', "latin1"),
        "line 2, element 1: the text is not valid UTF-8",
      ],
      [
        Buffer.from('["\xc3', "latin1"),
        "line 1, element 0: the text is not valid UTF-8",
      ],
      [
        Buffer.from('[0,"\ud800"]', "utf16le"),
        "element 1: string has a lone surrogate",
      ],
      [fromHex("5b00 5d00 0a"), "not valid UTF-16LE"],
    ]);
  });
});
