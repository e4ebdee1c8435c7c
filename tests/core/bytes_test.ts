import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { runInNewContext } from "node:vm";
import {
  pack,
  packedSize,
  packInto,
  unpack,
  unwrap,
} from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { detached, errorOf } from "../support/results.ts";

describe("a buffer", () => {
  it("is bytes to every encoder", async () => {
    for (
      const buffer of [
        await crypto.subtle.digest("SHA-256", fromHex("01")),
        new ArrayBuffer(0),
        new Uint8Array(999).fill(7).buffer,
        new SharedArrayBuffer(3),
        runInNewContext("Uint8Array.of(1, 2).buffer") as ArrayBuffer,
      ]
    ) {
      const expected = plainPack([new Uint8Array(buffer)]);
      const target = new Uint8Array(unwrap(packedSize([buffer])));
      packInto([buffer], target);
      assertEquals(target, expected);
      assertEquals(unwrap(pack([buffer])), expected);
      assertEquals(unwrap(s.encode(s.bytes, buffer)), expected);
      assertEquals(
        unwrap(s.fromVector(s.bytes, [buffer])),
        new Uint8Array(buffer),
      );
    }
  });

  it("is refused when it is detached or an imitation", () => {
    const { buffer } = detached(new Uint8Array(1));
    const imitation = { [Symbol.toStringTag]: "ArrayBuffer", length: 1 };
    for (const value of [buffer, imitation as never]) {
      assertEquals(errorOf(pack([value])).kind, "invalid-input");
      assertEquals(errorOf(s.encode(s.bytes, value)).kind, "invalid-input");
    }
  });
});

describe("the fragments of a message", () => {
  it("are read as one input", () => {
    assertEquals(
      unwrap(unpack([fromHex("01 00"), fromHex(""), fromHex("07")])),
      [7n],
    );
  });

  it("must all be bytes", () => {
    for (const input of [[], [0], [fromHex("00"), "00"]]) {
      assertEquals(errorOf(unpack(input as never)).kind, "invalid-input");
    }
  });
});
