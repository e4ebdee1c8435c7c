import { assertEquals } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import {
  pack,
  packedSize,
  packInto,
  unpack,
  unpackAt,
  unwrap,
} from "../../mod.ts";
import { anyBytes, options, seeded, vector } from "../support/arbitraries.ts";
import {
  plainPack,
  plainUnpack,
  plainUnpackAt,
} from "../support/plain_codec.ts";
import { errorOf, outcome } from "../support/results.ts";

describe("properties", () => {
  it("a vector packs as the plain encoder does, and round-trips", () => {
    fc.assert(
      fc.property(vector, (vector) => {
        const bytes = unwrap(pack(vector));
        assertEquals(bytes, plainPack(vector));
        assertEquals(unwrap(packedSize(vector)), bytes.length);
        assertEquals(unwrap(unpack(bytes)), vector);
      }),
      seeded(500),
    );
  });

  it("numbers pack as bigints do", () => {
    fc.assert(
      fc.property(vector, (vector) => {
        const numbers = vector.map((value) =>
          typeof value === "bigint" && value < 2n ** 53n ? Number(value) : value
        );
        assertEquals(unwrap(pack(numbers)), plainPack(vector));
      }),
      seeded(),
    );
  });

  it("packInto changes only its own range", () => {
    fc.assert(
      fc.property(vector, fc.nat(4), fc.nat(4), (vector, offset, slack) => {
        const bytes = plainPack(vector);
        const fill = (length: number) => new Uint8Array(length).fill(0xaa);
        const target = fill(offset + bytes.length + slack);
        const end = unwrap(packInto(vector, target, offset));
        assertEquals(end, offset + bytes.length);
        assertEquals(target, concat([fill(offset), bytes, fill(slack)]));
      }),
      seeded(),
    );
  });

  it("every proper prefix is truncated", () => {
    fc.assert(
      fc.property(vector, (vector) => {
        const bytes = plainPack(vector);
        for (let end = 0; end < bytes.length; end++) {
          assertEquals(
            errorOf(unpack(bytes.subarray(0, end))).kind,
            "truncated",
          );
        }
      }),
      seeded(80),
    );
  });

  it("any bytes give the plain decoder's answer", () => {
    fc.assert(
      fc.property(anyBytes, options, (bytes, options) => {
        assertEquals(
          outcome(unpack(bytes, options)),
          plainUnpack(bytes, options),
        );
      }),
      seeded(2000),
    );
  });

  it("unpackAt counts offsets from the start of the input", () => {
    fc.assert(
      fc.property(fc.uint8Array(), anyBytes, (before, bytes) => {
        const input = concat([before, bytes]);
        const expected = plainUnpackAt(input, before.length);
        assertEquals(
          outcome(unpackAt(input, before.length)),
          "error" in expected ? expected.error : expected,
        );
      }),
      seeded(),
    );
  });
});
