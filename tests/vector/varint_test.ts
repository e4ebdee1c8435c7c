import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import {
  decodeVarint,
  encodeVarint,
  encodeVarintInto,
  MAX_VARINT_SIZE,
  peekVarintSize,
  varintSize,
} from "../../src/vector/varint.ts";
import { seeded, uint64 } from "../support/arbitraries.ts";
import { varints } from "../support/conformance.ts";
import { fromHex } from "../support/hex.ts";
import { plainVarint } from "../support/plain_codec.ts";
import { boom, errorOf, outcome } from "../support/results.ts";

function assertCodes(value: bigint, bytes: Uint8Array) {
  const end = bytes.length;
  assertEquals<Uint8Array>(unwrap(encodeVarint(value)), bytes);
  assertEquals(unwrap(varintSize(value)), end);
  assertEquals(peekVarintSize(bytes[0]!), end);
  assertEquals(unwrap(decodeVarint(bytes, 0, { canonical: true })), {
    value,
    end,
  });

  const target = new Uint8Array(end + 2).fill(9);
  assertEquals(unwrap(encodeVarintInto(value, target, 1)), end + 1);
  assertEquals(target, Uint8Array.of(9, ...bytes, 9));

  const asNumber = decodeVarint(target, 1, { integers: "number" });
  if (value < 2n ** 53n) {
    assertEquals(unwrap(asNumber), { value: Number(value), end: end + 1 });
    assertEquals<Uint8Array>(unwrap(encodeVarint(Number(value))), bytes);
  } else {
    assertEquals(outcome(asNumber), { kind: "overflow", offset: 1, value });
  }
}

describe("varint", () => {
  it("matches the conformance cases", () => {
    for (const { value, bytes } of varints) assertCodes(value, bytes);
    assertEquals(varints.at(-1)!.bytes.length, MAX_VARINT_SIZE);
  });

  it("matches the plain encoder", () => {
    fc.assert(
      fc.property(
        uint64,
        (value) => assertCodes(value, Uint8Array.from(plainVarint(value))),
      ),
      seeded(1000),
    );
  });

  it("accepts padding unless canonical", () => {
    for (const { value, bytes } of varints) {
      for (let end = bytes.length + 1; end <= MAX_VARINT_SIZE; end++) {
        const padded = Uint8Array.from(plainVarint(value, end));
        assertEquals(unwrap(decodeVarint(padded)), { value, end });
        assertEquals(outcome(decodeVarint(padded, 0, { canonical: true })), {
          kind: "non-canonical",
          offset: 0,
        });
      }
    }
  });

  it("says how many bytes are missing", () => {
    assertEquals(outcome(decodeVarint(fromHex("00 ff 01"), 1)), {
      kind: "truncated",
      offset: 1,
      needed: 7,
    });
    assertEquals(outcome(encodeVarintInto(300, new Uint8Array(1))), {
      kind: "buffer-too-small",
      needed: 2,
    });
  });

  it("refuses bad values", () => {
    const into = (value: never) => encodeVarintInto(value, new Uint8Array(9));
    for (const encode of [varintSize, encodeVarint, into]) {
      for (const value of [-1, 0.5, NaN, 2 ** 53, -1n, 2n ** 64n]) {
        assertEquals(outcome(encode(value as never)), { kind: "out-of-range" });
      }
      for (const value of ["1", null, Symbol(), { valueOf: boom }]) {
        assertEquals(outcome(encode(value as never)), {
          kind: "unsupported-type",
        });
      }
    }
    for (const byte of [-1, 256, 0.5, undefined, 1n]) {
      assertEquals(peekVarintSize(byte as never), NaN);
    }
  });

  it("refuses bad arguments", () => {
    const hostile = Object.defineProperty(new Uint8Array(9), "length", {
      get: boom,
    });
    for (const bytes of [null as never, hostile]) {
      assertEquals(errorOf(decodeVarint(bytes)).kind, "invalid-input");
      assertEquals(errorOf(encodeVarintInto(1, bytes)).kind, "invalid-input");
    }
    assertEquals(errorOf(decodeVarint(fromHex("00"), 2)).kind, "invalid-input");
  });
});

describe("decodeVarint's options", () => {
  it("are all checked, however sound the varint", () => {
    for (
      const wrong of [{ copy: 1 }, { invalidUtf8: 1 }, { maxElements: -1 }, {
        canonical: 1,
      }]
    ) {
      const options = { integers: "number", ...wrong } as never;
      assertEquals(decodeVarint(Uint8Array.of(1), 0, options).ok, false);
    }
  });
});
