import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, packedSize, unpack, unwrap } from "../../mod.ts";
import { invalid, nonCanonical, valid } from "../support/conformance.ts";
import { plainPack, plainUnpack } from "../support/plain_codec.ts";
import { errorOf, outcome, verdict } from "../support/results.ts";

describe("conformance", () => {
  for (const { name, bytes, vector } of valid) {
    it(`writes and reads: ${name}`, () => {
      assertEquals(unwrap(pack(vector)), bytes);
      assertEquals(unwrap(packedSize(vector)), bytes.length);
      assertEquals(unwrap(unpack(bytes)), vector);
      assertEquals(unwrap(unpack(bytes, { canonical: true })), vector);
      assertEquals(plainPack(vector), bytes);
    });
  }

  for (const { name, bytes, vector } of nonCanonical) {
    it(`reads unless canonical: ${name}`, () => {
      assertEquals(unwrap(unpack(bytes)), vector);
      const strict = unpack(bytes, { canonical: true });
      assertEquals(errorOf(strict).kind, "non-canonical");
      assertEquals(outcome(strict), plainUnpack(bytes, { canonical: true }));
    });
  }

  for (const { name, bytes, error } of invalid) {
    it(`refuses: ${name}`, () => {
      const result = unpack(bytes);
      assertEquals(verdict(result), error);
      assertEquals(outcome(result), plainUnpack(bytes));
      assertEquals(structuredClone(result), result);
    });
  }
});
