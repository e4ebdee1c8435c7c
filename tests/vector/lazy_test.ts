import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unpackLazy, unwrap } from "../../mod.ts";
import { assertLazyAgrees } from "../support/agreement.ts";
import { anyBytes, options, seeded } from "../support/arbitraries.ts";
import { allCases } from "../support/conformance.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { boom, detached, errorOf, outcome } from "../support/results.ts";

describe("unpackLazy", () => {
  it("agrees with unpack", () => {
    for (const { bytes } of allCases) assertLazyAgrees(bytes);
    fc.assert(fc.property(anyBytes, options, assertLazyAgrees), seeded(1000));
  });

  it("tells kinds, and refuses positions out of range", () => {
    const lazy = unwrap(unpackLazy(plainPack([1, "a", Uint8Array.of(2)])));
    assertEquals(lazy.length, 3);
    assertEquals([0, 1, 2].map(lazy.kindAt), ["uint", "string", "bytes"]);
    for (const i of [-1, 3, 0.5, NaN, "0", "length", 0n, Symbol()] as never[]) {
      assertEquals(lazy.kindAt(i), undefined);
      assertEquals(errorOf(lazy.at(i)).kind, "invalid-input");
    }
  });

  it("builds only what is asked for", () => {
    const lazy = unwrap(
      unpackLazy(fromHex("02 01 01 ff 00 07"), { integers: "number" }),
    );
    assertEquals(outcome(lazy.at(0)), {
      kind: "invalid-utf8",
      offset: 3,
      element: 0,
    });
    assertEquals(unwrap(lazy.at(1)), 7);
  });

  it("refuses bad arguments, and input that was detached later", () => {
    const bytes = plainPack([1]);
    const hostile = Object.defineProperty({}, "copy", { get: boom });
    assertEquals(errorOf(unpackLazy(null as never)).kind, "invalid-input");
    assertEquals(errorOf(unpackLazy(bytes, hostile)).kind, "invalid-input");
    const lazy = unwrap(unpackLazy(bytes));
    detached(bytes);
    assertEquals(errorOf(lazy.at(0)).kind, "invalid-input");
    assertEquals(lazy.kindAt(0), undefined);
  });
});
