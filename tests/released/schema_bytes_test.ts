// Schema mapping 1, as f05f8db writes it. Users store these bytes.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { fromHex, toHex } from "../support/hex.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const Point = s.record({ x: s.uint, y: s.uint });
const Shape = s.union({ dot: Point, label: s.string });
const Tree: s.Schema<{ next?: unknown }> = s.record({
  next: s.optional(s.lazy(() => Tree)),
}) as never;
const Digits = s.transform(s.uint, {
  decode: (n) => `${n}`,
  encode: (text) => Number(text),
});
const Example = s.record({ id: s.u64, text: s.string, data: s.bytes });

// deno-fmt-ignore
const FIXTURES: [string, s.Schema<unknown, never>, unknown, string][] = [
  ["uint", s.uint, 300, "01 00 812c"],
  ["largest uint", s.uint, MAX, "01 00 fe1fffffffffffff"],
  ["largest u64", s.u64, 2n ** 64n - 1n, "01 00 ffffffffffffffffff"],
  ["int", s.array(s.int("compact")), [0, -1, 1, -2], "04 0000 0001 0002 0003"],
  ["int at 2^31", s.array(s.int("compact")), [2 ** 31, -(2 ** 31)], "02 00f100000000 00f0ffffffff"],
  ["largest int", s.int("compact"), MAX, "01 00 fe3ffffffffffffe"],
  ["smallest int", s.int("compact"), -MAX, "01 00 fe3ffffffffffffd"],
  ["i64", s.array(s.i64("compact")), [0n, -1n, 1n, -2n], "04 0000 0001 0002 0003"],
  ["largest i64", s.i64("compact"), 2n ** 63n - 1n, "01 00 fffffffffffffffffe"],
  ["smallest i64", s.i64("compact"), -(2n ** 63n), "01 00 ffffffffffffffffff"],
  ["bool", s.array(s.bool), [false, true], "02 0000 0001"],
  ["float 17", s.float("compact"), 17, "01 00 b140"],
  ["float 0.1", s.float("compact"), 0.1, "01 00 ff9a9999999999b93f"],
  ["float 0", s.float("compact"), 0, "01 00 00"],
  ["float -0", s.float("compact"), -0, "01 00 8080"],
  ["float NaN", s.float("compact"), NaN, "01 00 c0f87f"],
  ["float infinities", s.array(s.float("compact")), [Infinity, -Infinity], "02 00c0f07f 00c0f0ff"],
  ["date -1 ms", s.date("compact"), new Date(-1), "01 00 01"],
  ["last date", s.date("compact"), new Date(8.64e15), "01 00 fe3d641185b80000"],
  ["first date", s.date("compact"), new Date(-8.64e15), "01 00 fe3d641185b7ffff"],
  ["enumOf", s.enumOf(["a", "b"]), "b", "01 00 01"],
  ["string", s.string, "é", "01 01 02 c3a9"],
  ["bytes", s.bytes, Uint8Array.of(7), "01 02 01 07"],
  ["float32Array", s.float32Array, Float32Array.of(1, -2), "01 02 08 0000803f 000000c0"],
  ["float64Array", s.float64Array, Float64Array.of(1), "01 02 08 000000000000f03f"],
  ["no bits", s.bits, [], "01 02 01 00"],
  ["nine bits", s.bits, [..."101000001"].map((bit) => bit === "1"), "01 02 03 09 05 01"],
  ["record", Example, { id: 1n, text: "Hello", data: Uint8Array.of(1, 2, 3) }, "03 0001 010548656c6c6f 0203010203"],
  ["empty record", s.record({}), {}, "00"],
  ["nested record", s.record({ at: Point }), { at: { x: 1, y: 2 } }, "01 0205 02 0001 0002"],
  ["nested array", s.array(s.array(s.uint)), [[], [7]], "02 0201 00 0203 01 0007"],
  ["long nested array", s.array(s.array(s.bool)), [Array(64).fill(true)], `01 028081 40 ${"0001".repeat(64)}`],
  ["map", s.map(s.string, s.uint), new Map([["b", 1], ["a", 2]]), "04 010162 0001 010161 0002"],
  ["union", Shape, { kind: "label", value: "a" }, "02 0001 010161"],
  ["nested union", s.array(Shape), [{ kind: "dot", value: { x: 1, y: 2 } }], "01 020a 02 0000 0205 02 0001 0002"],
  ["optional integer", s.array(s.optional(s.uint)), [0, undefined], "02 0000 0200"],
  ["optional string", s.array(s.optional(s.string)), ["", undefined], "02 0100 0000"],
  ["optional bytes", s.array(s.optional(s.bytes)), [new Uint8Array(0), undefined], "02 0200 0000"],
  ["optional record, present", s.optional(Point), { x: 1, y: 2 }, "01 0205 02 0001 0002"],
  ["optional record, absent", s.optional(Point), undefined, "01 0000"],
  ["a fallback's value", s.optional(s.uint, 5), 5, "01 0005"],
  ["retired", s.record({ a: s.retired(s.date("compact")), b: s.retired(Point) }), {}, "02 0200 0000"],
  ["retired twice", s.record({ a: s.retired(s.retired(s.optional(s.uint))) }), {}, "01 0200"],
  ["lazy", s.lazy(() => Tree), { next: {} }, "01 0203 01 0000"],
  ["transform", s.array(s.optional(Digits)), ["7", undefined], "02 0007 0200"],
];

describe("schema bytes", () => {
  for (const [name, schema, value, hex] of FIXTURES) {
    it(name, () => {
      assertEquals(
        toHex(unwrap(s.encode(schema, value as never))),
        hex.replaceAll(" ", ""),
      );
      assertEquals(unwrap(s.decode(schema, fromHex(hex))), value);
    });
  }

  it("keeps the sign of zero, and writes every NaN alike", () => {
    assertEquals(
      1 / unwrap(s.decode(s.float("compact"), fromHex("01 00 8080"))),
      -Infinity,
    );
    const oddNaN = new DataView(fromHex("fff8000000000001").buffer).getFloat64(
      0,
    );
    assertEquals(
      toHex(unwrap(s.encode(s.float("compact"), oddNaN))),
      "0100c0f87f",
    );
  });

  it("decodes typed arrays at any alignment", () => {
    const Arrays = s.record({ single: s.float32Array, double: s.float64Array });
    const value = {
      single: Float32Array.of(9, 1.5, -3).subarray(1),
      double: Float64Array.of(0.1),
    };
    const bytes = unwrap(s.encode(Arrays, value));
    for (let shift = 0; shift < 8; shift++) {
      const input = new Uint8Array(bytes.length + shift).subarray(shift);
      input.set(bytes);
      assertEquals(unwrap(s.decode(Arrays, input)), value);
    }
  });
});
