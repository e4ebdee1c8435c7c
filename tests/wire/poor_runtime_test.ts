// Each case loads a fresh copy of the codec in a realm that lacks something.

import { Buffer } from "node:buffer";
import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { createContext, runInContext } from "node:vm";
import type * as Codec from "../../mod.ts";
import { anyBytes, seeded } from "../support/arbitraries.ts";
import { bundle } from "../support/bundle.ts";
import { toHex } from "../support/hex.ts";
import { plainPack, plainUnpack } from "../support/plain_codec.ts";
import { boom, outcome } from "../support/results.ts";

const code = bundle(
  'import * as codec from "./mod.ts"; globalThis.codec = codec;',
);

class TiringDecoder extends TextDecoder {
  #calls = 0;
  override decode(input: Uint8Array) {
    return this.#calls++ < 3 ? super.decode(input) : boom();
  }
}

const RUNTIMES: Record<string, [globals: object]> = {
  "a decoder that starts to throw": [{
    TextEncoder,
    TextDecoder: TiringDecoder,
  }],
  "Buffer": [{ TextDecoder, TextEncoder, Buffer }],
  "no Buffer": [{ TextDecoder, TextEncoder }],
  "an imitation of Buffer": [{ TextDecoder, TextEncoder, Buffer: class {} }],
};

for (const [name, [globals]] of Object.entries(RUNTIMES)) {
  const context = createContext({ ...globals, Uint8Array });
  runInContext(code, context);
  const { pack, unpack, unwrap }: typeof Codec = context.codec;

  describe(`a runtime with ${name}`, () => {
    it("takes text of every length", () => {
      for (const length of [1, 12, 13, 48, 49, 80, 81, 4095, 4096, 300_000]) {
        const vector = ["a", "é", "€", "😀", "\ufeff", "\ufffd"]
          .flatMap((char) => [char.repeat(length), "b", "c", "d", "e"]);
        const bytes = unwrap(pack(vector));
        assertEquals(
          length > 9999 || toHex(bytes) === toHex(plainPack(vector)),
          true,
        );
        assertEquals([...unwrap(unpack(bytes))], vector);
        assertEquals(pack([`${vector[0]}\ud800`]).ok, false);
      }
    });

    it("cuts strings from a window wherever they lie in it", () => {
      for (let length = 0; length <= 130; length++) {
        const vector = Array.from(
          { length: 80 },
          (_, i) => i % 2 ? 0xffff_ffff - i : `${i}`.padEnd(length, "~"),
        );
        assertEquals([
          ...unwrap(unpack(unwrap(pack(vector)), { integers: "number" })),
        ], vector);
      }
    });

    it("refuses and repairs bad text as others do", () => {
      fc.assert(
        fc.property(
          anyBytes,
          fc.constantFrom("error", "replace"),
          (payload, invalidUtf8) => {
            const bytes = plainPack([payload]).fill(1, 1, 2);
            const options = { invalidUtf8 };
            assertEquals(
              JSON.stringify(outcome(unpack(bytes, options))),
              JSON.stringify(plainUnpack(bytes, options)),
            );
          },
        ),
        seeded(300),
      );
    });
  });
}

describe("Buffer", () => {
  it("is not touched on Deno until the codec is warm, and is then used", () => {
    let [touches, slices] = [0, 0];
    function latin1Slice(this: Uint8Array, start: number, end: number) {
      slices++;
      return String.fromCharCode(...this.subarray(start, end));
    }
    const context = createContext({
      TextDecoder,
      Uint8Array,
      Deno: {},
      touch: () => (touches++, { prototype: { latin1Slice } }),
    });
    runInContext(
      `Object.defineProperty(globalThis, "Buffer", { get: touch }); ${code}`,
      context,
    );
    const bytes = plainPack(["text".repeat(20)]);
    const decode = (count: number) =>
      Array.from({ length: count }, () => context.codec.unpack(bytes).value[0])
        .pop();
    assertEquals([decode(10), touches, slices], ["text".repeat(20), 0, 0]);
    assertEquals([decode(4090), touches, slices], ["text".repeat(20), 1, 101]);
  });
});
