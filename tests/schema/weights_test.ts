import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unwrap } from "../../mod.ts";
import { decodeBody } from "../../src/edge/mod.ts";
import { isIndex } from "../../src/schema/keys/keys.ts";
import * as s from "../../src/schema/mod.ts";

describe("a missing field", () => {
  it("weighs one element if it gets a value, and nothing if it stays absent", async () => {
    const fits = async (field: s.Schema<unknown, never>, count: number) =>
      (await decodeBody(
        s.array(s.record({ field })),
        unwrap(pack(Array(count).fill(Uint8Array.of(0)))),
      )).ok;
    assertEquals([
      await fits(s.optional(s.uint, 7), 2 ** 17),
      await fits(s.optional(s.uint, 7), 2 ** 17 + 1),
      await fits(s.nullable(s.uint), 2 ** 17 + 1),
      await fits(s.optional(s.uint), 2 ** 18),
    ], [true, false, false, true]);
  });
});

describe("a dict's key", () => {
  it("counts as an array index just when the engine moves it to the front", () => {
    for (
      const key of [
        "0",
        "7",
        "9",
        "1000",
        "4294967294",
        "4294967296",
        "07",
        "-1",
        "1.5",
        "1e3",
        "0x1",
        " 1",
        "",
        ":",
        "9a",
      ]
    ) {
      assertEquals(
        isIndex(key),
        Object.keys({ a: 0, [key]: 0 })[0] === key,
        key,
      );
    }
  });
});
