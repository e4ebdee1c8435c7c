// What c861611 released. The JSON files hold what it gave.

import { assertEquals } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import { compile } from "@nir3x/variantvector/compile";
import {
  compare,
  describe,
  fromDescription,
  fromJson,
  toJson,
} from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";
import denoJson from "../../../deno.json" with { type: "json" };
import { fromHex, toHex } from "../../support/hex.ts";
import description from "./description.json" with { type: "json" };
import edge from "./edge.json" with { type: "json" };
import { EXCHANGES } from "./exchanges.ts";
import exported from "./exports.json" with { type: "json" };
import mapping from "./mapping.json" with { type: "json" };
import * as api from "./programs/api.ts";
import * as reflection from "./programs/reflection.ts";
import * as schemas from "./schemas.ts";
import { VALUES } from "./values.ts";

suite("the release c861611", () => {
  it("is still exported", async () => {
    for (const [entry, names] of Object.entries(exported)) {
      const module = await import(
        `../../../${denoJson.exports[entry as keyof typeof exported]}`
      );
      assertEquals<unknown>(
        Object.keys(names).map((name) => typeof module[name]),
        Object.values(names),
        entry,
      );
    }
  });

  it("gives and reads the same bytes and JSON forms", () => {
    for (const [name, { hex, json }] of Object.entries(mapping)) {
      const [plain, value] = VALUES[name]!;
      for (const schema of [plain, compile(plain)]) {
        assertEquals(
          toHex(unwrap(s.encode(schema, value as never))),
          hex,
          name,
        );
        assertEquals(unwrap(s.decode(schema, fromHex(hex))), value, name);
        assertEquals<unknown>(
          unwrap(toJson(schema, value as never)),
          json,
          name,
        );
        assertEquals(unwrap(fromJson(schema, json)), value, name);
      }
    }
  });

  it("writes the same text in description format 1, and opens it whole", () => {
    const text = JSON.stringify(description);
    const rebuilt = unwrap(fromDescription(JSON.parse(text)));
    assertEquals(JSON.stringify(describe(schemas)), text);
    assertEquals(JSON.stringify(describe(rebuilt)), text);
    assertEquals(compare(JSON.parse(text), describe(schemas)), []);
    const bytes = fromHex(mapping.everything.hex);
    assertEquals(
      unwrap(
        s.encode(
          rebuilt.Everything!,
          unwrap(s.decode(rebuilt.Everything!, bytes)),
        ),
      ),
      bytes,
    );
  });

  it("gives the same statuses, problems and call errors", async () => {
    for (const [name, expected] of Object.entries(edge)) {
      assertEquals(await EXCHANGES[name]!(), expected, name);
    }
  });

  it("runs programs that were written against it", async () => {
    assertEquals(
      await api.run(),
      "a!,7|413 limit-exceeded|2|missing-field name",
    );
    assertEquals(
      reflection.run(),
      'breaking|{"type":"line","ends":[1,-1],"label":null}|unknown-version,missing-field|7',
    );
  });
});
