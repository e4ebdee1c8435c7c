import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unpack, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { assertSchemaAgrees } from "../support/agreement.ts";
import {
  anyBytes,
  damage,
  edits,
  schemaOptions,
  seeded,
} from "../support/arbitraries.ts";
import { errorOf } from "../support/results.ts";
import { anySchema, schemaAndValue } from "../support/schemas.ts";

describe("random schemas", () => {
  it("round-trip their values as plain, canonical vectors", () => {
    fc.assert(
      fc.property(schemaAndValue, ([{ schema }, value]) => {
        const bytes = unwrap(s.encode(schema, value));
        assertEquals(
          unwrap(s.decode(schema, bytes, { canonical: true })),
          value,
        );
        assertEquals(schema["~standard"].validate(value), { value });
        const target = new Uint8Array(bytes.length + 1);
        assertEquals(
          unwrap(s.encodeInto(schema, value, target, 1)),
          target.length,
        );
        assertEquals(target.slice(1), bytes);
        const unpacked = unpack(bytes, { canonical: true });
        // No vector holds a byteString that is not UTF-8.
        if (!unpacked.ok) {
          assertEquals(unpacked.error.kind, "invalid-utf8");
          assertEquals(
            errorOf(s.toVector(schema, value)).kind,
            "invalid-input",
          );
          return;
        }
        const vector = unpacked.value;
        assertEquals(unwrap(s.toVector(schema, value)), vector);
        assertEquals(unwrap(s.fromVector(schema, vector)), value);
      }),
      seeded(1000),
    );
  });

  it("call every proper prefix truncated", () => {
    fc.assert(
      fc.property(schemaAndValue, ([{ schema }, value]) => {
        const bytes = unwrap(s.encode(schema, value));
        for (let end = 0; end < bytes.length; end++) {
          assertEquals(
            errorOf(s.decode(schema, bytes.subarray(0, end))).kind,
            "truncated",
          );
        }
      }),
      seeded(),
    );
  });

  it("survive damaged and arbitrary bytes", () => {
    fc.assert(
      fc.property(
        schemaAndValue,
        edits,
        schemaOptions,
        ([{ schema }, value], changes, options) =>
          assertSchemaAgrees(
            schema,
            damage(unwrap(s.encode(schema, value)), changes),
            options,
          ),
      ),
      seeded(1500),
    );
    fc.assert(
      fc.property(
        anySchema,
        anyBytes,
        ({ schema }, bytes) => assertSchemaAgrees(schema, bytes),
      ),
      seeded(300),
    );
  });
});
