import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unpack, unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { fromJson } from "../../src/reflect/mod.ts";
import { unpackBody } from "../../src/stream/mod.ts";
import { errorOf } from "../support/results.ts";
import { decodeBody } from "../../src/edge/mod.ts";
import { isIndex } from "../../src/schema/keys/crowding.ts";
import * as s from "../../src/schema/mod.ts";

describe("a missing field", () => {
  it("weighs one element, whether or not it gets a value", async () => {
    const fits = async (field: s.Schema<unknown, never>, count: number) =>
      (await decodeBody(
        s.array(s.record({ field })),
        unwrap(pack(Array(count).fill(Uint8Array.of(0)))),
      )).ok;
    assertEquals([
      await fits(s.optional(s.uint, 7), 2 ** 17),
      await fits(s.optional(s.uint, 7), 2 ** 17 + 1),
      await fits(s.nullable(s.uint), 2 ** 17 + 1),
      await fits(s.optional(s.uint), 2 ** 17 + 1),
    ], [true, false, false, false]);
  });

  const Wide = s.record(
    Object.fromEntries(
      Array.from({ length: 100 }, (_, i) => [`f${i}`, s.nullable(s.uint)]),
    ),
  );
  const readings = (count: number, options?: { maxElements: number }) =>
    [s.array(Wide), compile(s.array(Wide))].flatMap((List) => [
      s.fromVector(List, Array(count).fill(Uint8Array.of(0)), options).ok,
      fromJson(List, Array(count).fill({}), options).ok,
    ]);

  it("counts under any maxElements that is given", () =>
    assertEquals(readings(2600, { maxElements: 2 ** 18 }), [
      false,
      false,
      false,
      false,
    ]));

  it("never counts toward the count itself", () =>
    assertEquals(readings(2500, { maxElements: 2500 }), [
      true,
      true,
      true,
      true,
    ]));

  it("does not count if no limit is given", () =>
    assertEquals(readings(2600), [true, true, true, true]));

  it("counts in the JSON of a coded case too, whose marks are dropped", () => {
    const Cases = s.array(s.coded("t", { a: [0, s.partial(Wide)] }));
    const result = fromJson(Cases, Array(2600).fill({ t: "a" }), {
      maxElements: 2 ** 18,
    });
    assertEquals(errorOf(result).kind, "limit-exceeded");
  });
});

describe("copied bytes", () => {
  it("weigh under a limit, in a plain vector too", async () => {
    const bytes = (count: number) =>
      unwrap(pack(Array(count).fill(new Uint8Array(0))));
    const most = Math.floor(2 ** 18 / 3);
    for (const [count, fits] of [[most, true], [most + 1, false]] as const) {
      assertEquals([
        (await unpackBody(bytes(count))).ok,
        unpack(bytes(count), { maxElements: 2 ** 18, canonical: true }).ok,
        (await decodeBody(s.array(s.bytes), bytes(count))).ok,
      ], [fits, fits, fits]);
    }
    assertEquals((await unpackBody(bytes(2 ** 18), { copy: false })).ok, true);
    assertEquals(unpack(bytes(2 ** 18)).ok, true);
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

describe("a count above 2^31, with no limit", () => {
  it("lets the bytes that are present be copied", () => {
    const bytes = Uint8Array.of(0xf0, 0x80, 0, 0, 0, 2, 0);
    const result = unpack(bytes, { maxElements: Infinity });
    assertEquals(!result.ok && [result.error.kind, result.error.element], [
      "truncated",
      1,
    ]);
  });
});
