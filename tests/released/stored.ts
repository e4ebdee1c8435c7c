// What each release stored must still be read and written.

import { assertEquals } from "@std/assert";
import { unwrap } from "@nir3x/variantvector";
import { compile } from "@nir3x/variantvector/compile";
import { fromJson, toJson } from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";
import { fromHex, toHex } from "../support/hex.ts";

type Any = s.Schema<unknown, never>;
type Stored = { hex: string; json: unknown };

const asText = (json: unknown) => JSON.stringify(json);

/** Each value has the stored bytes and JSON, and both are read as that value. */
export function assertStored(
  mapping: Record<string, Stored>,
  values: Record<string, readonly [Any, unknown]>,
) {
  for (const [name, { hex, json }] of Object.entries(mapping)) {
    const [plain, value] = values[name]!;
    for (const schema of [plain, compile(plain)]) {
      assertEquals(toHex(unwrap(s.encode(schema, value as never))), hex, name);
      assertEquals(unwrap(s.decode(schema, fromHex(hex))), value, name);
      assertEquals<unknown>(unwrap(toJson(schema, value as never)), json, name);
      assertEquals(unwrap(fromJson(schema, json)), value, name);
    }
  }
}

/** The stored bytes are read as a value that has those bytes, and the stored JSON. */
export function assertWrittenBack(plain: Any, stored: Stored, name: string) {
  for (const schema of [plain, compile(plain)]) {
    const value = unwrap(s.decode(schema, fromHex(stored.hex))) as never;
    assertEquals(toHex(unwrap(s.encode(schema, value))), stored.hex, name);
    for (
      const each of [value, unwrap(fromJson(schema, stored.json)) as never]
    ) {
      assertEquals(
        asText(unwrap(toJson(schema, each))),
        asText(stored.json),
        name,
      );
    }
  }
}
