import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { pack, unpack, unwrap } from "../../mod.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack, plainUnpack, plainVarint } from "../support/plain_codec.ts";
import { errorOf, outcome } from "../support/results.ts";

const BAD_UTF8 = {
  "a stray continuation": "80",
  "an impossible byte": "ff",
  "a cut sequence": "e282",
  "an overlong pair": "c0af",
  "an overlong triple": "e09fbf",
  "an overlong quadruple": "f08fbfbf",
  "a surrogate": "eda080",
  "a code above U+10FFFF": "f4908080",
  "a five-byte sequence": "f888808080",
  "a real U+FFFD beside a cut one": "efbfbdefbf",
};

function assertRoundTrip(vector: string[]) {
  const bytes = unwrap(pack(vector));
  assertEquals(bytes, plainPack(vector));
  assertEquals(unwrap(unpack(bytes)), vector);
}

describe("text", () => {
  it("keeps U+FEFF and U+FFFD in short, long and many strings", () => {
    for (const mark of "\ufeff\ufffd") {
      assertRoundTrip([mark]);
      assertRoundTrip([mark + "x".repeat(500)]);
      assertRoundTrip(Array(100).fill(`${mark}abc`));
    }
  });

  it("refuses a lone surrogate at every length and position", () => {
    for (const surrogate of ["\ud800", "\udfff"]) {
      for (let length = 1; length <= 300; length++) {
        for (let at = 0; at < length; at++) {
          const text = "a".repeat(at) + surrogate + "a".repeat(length - at - 1);
          const { kind, element, message } = errorOf(pack([text]));
          assert(kind === "invalid-string" && element === 0);
          assertStringIncludes(message, `position ${at}`);
        }
      }
    }
    assertEquals(errorOf(pack(["\udc00\ud800"])).kind, "invalid-string");
  });

  for (const [name, hex] of Object.entries(BAD_UTF8)) {
    const bad = fromHex(hex);

    it(`refuses ${name} at every length and position`, () => {
      for (let length = bad.length; length <= 300; length++) {
        const header = [1, 1, ...plainVarint(BigInt(length))];
        const bytes = new Uint8Array(header.length + length);
        for (let at = 0; at <= length - bad.length; at++) {
          bytes.fill(0x61).set(header);
          bytes.set(bad, header.length + at);
          const { kind, offset } = errorOf(unpack(bytes));
          assert(kind === "invalid-utf8" && offset === header.length);
        }
      }
    });

    it(`finds ${name} anywhere in a window`, () => {
      for (let at = 0; at < 40; at++) {
        const elements = Array(40).fill(fromHex("01 03 61 c3 a9"));
        elements[at] = Uint8Array.of(1, bad.length, ...bad);
        const bytes = concat([Uint8Array.of(40), ...elements]);
        assertEquals(errorOf(unpack(bytes)).element, at);
        for (const invalidUtf8 of ["replace", "bytes"] as const) {
          assertEquals(
            outcome(unpack(bytes, { invalidUtf8 })),
            plainUnpack(bytes, { invalidUtf8 }),
          );
        }
      }
    });
  }

  it("lets no character span two strings of a window", () => {
    const bytes = fromHex(`28 ${"01 02 e2 82 01 01 ac".repeat(20)}`);
    assertEquals(outcome(unpack(bytes)), {
      kind: "invalid-utf8",
      offset: 3,
      element: 0,
    });
  });

  it("judges short sequences as TextDecoder does", () => {
    const edges = [0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0];
    for (let lead = 0x80; lead < 0x100; lead++) {
      for (const second of edges) {
        for (const tail of [[], [0x80], [0xbf, 0xbf], [0x80, 0x41]]) {
          const bytes = Uint8Array.of(
            1,
            1,
            2 + tail.length,
            lead,
            second,
            ...tail,
          );
          assertEquals(outcome(unpack(bytes)), plainUnpack(bytes));
        }
      }
    }
  });

  it("round-trips every code point in short strings", () => {
    const strings = [];
    for (let code = 0; code < 0x110000; code += 8) {
      if (code >= 0xd800 && code < 0xe000) continue;
      strings.push(
        String.fromCodePoint(...[0, 1, 2, 3, 4, 5, 6, 7].map((i) => code + i)),
      );
    }
    const together = unwrap(unpack(unwrap(pack(strings))));
    assert(strings.every((text, i) => text === together[i]));
    assert(
      strings.every((text) => unwrap(unpack(unwrap(pack([text]))))[0] === text),
    );
  });

  it("round-trips emoji across every window edge", () => {
    for (let shift = 0; shift < 16; shift++) {
      assertRoundTrip(["x".repeat(shift), ...Array(700).fill("😀é😀")]);
      assertRoundTrip(["x".repeat(shift) + "😀".repeat(40_000)]);
    }
  });

  it("round-trips 64 MiB of text", () => {
    const text = "abcdefgé€😀".repeat(4 << 20);
    const bytes = unwrap(pack([text]));
    assertEquals(bytes.length, 6 + (64 << 20));
    assert(unwrap(unpack(bytes))[0] === text);
  });
});
