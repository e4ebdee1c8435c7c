// Text that is not ASCII is cut from windows of 1,536 bytes, by a walk that knows no schema.

import { assertEquals } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unpack, unpackLazy, unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { blob, seeded, uint64 } from "../support/arbitraries.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack, plainUnpack, plainVarint } from "../support/plain_codec.ts";
import { errorOf, outcome } from "../support/results.ts";

const Texts = s.array(s.string);
const CompiledTexts = compile(Texts);

const utf8 = (text: string) => new TextEncoder().encode(text);

const vectorOf = (payloads: Uint8Array[]) =>
  concat([
    Uint8Array.from(plainVarint(BigInt(payloads.length))),
    ...payloads.flatMap((bytes) => [
      Uint8Array.of(1, ...plainVarint(BigInt(bytes.length))),
      bytes,
    ]),
  ]);

const worldText = fc.array(
  fc.constantFrom(..."aé яあ😀\0\ufeff", "Россия", "日本国".repeat(9)),
  { maxLength: 14 },
).map((parts) => parts.join(""));

describe("a window of world text", () => {
  const ODD_ONES = {
    "an emoji": utf8("😀é😀"),
    "a leading U+FEFF": utf8("\ufeffя"),
    "a real U+FFFD": utf8("я\ufffd"),
    "nothing": utf8(""),
    "ASCII": utf8("plain"),
    "a stray continuation": fromHex("80 d1 8f"),
    "a cut sequence": fromHex("d1 8f f0 9f 98"),
    "a surrogate": fromHex("ed a0 80"),
  };
  for (const [name, odd] of Object.entries(ODD_ONES)) {
    it(`takes ${name} at each of its edges`, () => {
      const filler = utf8("я".repeat(99));
      // The first string opens a window, and the odd one moves over its end.
      for (let gap = 0; gap < 40; gap++) {
        const bytes = vectorOf([
          ...Array(7).fill(filler),
          utf8("я".repeat(50)),
          utf8("x".repeat(gap)),
          odd,
          odd,
          ...Array(3).fill(filler),
          odd,
        ]);
        for (const invalidUtf8 of ["error", "replace"] as const) {
          const options = { invalidUtf8 };
          const expected = plainUnpack(bytes, options);
          assertEquals(outcome(unpack(bytes, options)), expected);
          for (const schema of [Texts, CompiledTexts]) {
            const result = s.decode(schema, bytes, options);
            if (result.ok) assertEquals(result.value, expected);
            else {
              const { kind, offset, element } = errorOf(result);
              assertEquals({ kind, offset, element }, expected);
            }
          }
        }
      }
    });
  }

  it("serves strings among numbers and bytes, in any order of asking", () => {
    const elements = fc.array(
      fc.oneof({ arbitrary: worldText, weight: 6 }, uint64, blob),
      { minLength: 30, maxLength: 150 },
    );
    fc.assert(
      fc.property(elements, (vector) => {
        const bytes = plainPack(vector);
        assertEquals(unwrap(unpack(bytes)), vector);
        const lazy = unwrap(unpackLazy(bytes));
        for (const i of [...vector.keys(), ...[...vector.keys()].reverse()]) {
          assertEquals(outcome(lazy.at(i)), vector[i]);
        }
      }),
      seeded(60),
    );
  });

  it("serves nested records, beside bytes that pose as vectors", () => {
    const Page = s.array(s.record({
      id: s.u64,
      name: s.string,
      data: s.bytes,
      tags: Texts,
    }));
    const poser = fc.tuple(worldText, fc.nat(40)).map(([text, claimed]) =>
      concat([Uint8Array.of(1, 1, claimed), utf8(text)])
    );
    const page = fc.array(
      fc.record({
        id: uint64,
        name: worldText,
        data: fc.oneof(blob, poser),
        tags: fc.array(worldText, { maxLength: 4 }),
      }, { noNullPrototype: true }),
      { minLength: 10, maxLength: 40 },
    );
    fc.assert(
      fc.property(page, (value) => {
        const bytes = unwrap(s.encode(Page, value));
        assertEquals(unwrap(s.decode(Page, bytes)), value);
        assertEquals(unwrap(s.decode(compile(Page), bytes)), value);
      }),
      seeded(60),
    );
  });

  it("outlives another message that a hook decodes", () => {
    const texts = Array.from({ length: 90 }, (_, i) => "яあ".repeat(i % 13));
    const other = plainPack(Array(90).fill("é😀ab".repeat(9)));
    const Hooked = s.array(s.refine(s.string, () => unpack(other).ok));
    for (const schema of [Hooked, compile(Hooked)]) {
      assertEquals(unwrap(s.decode(schema, plainPack(texts))), texts);
    }
  });
});
