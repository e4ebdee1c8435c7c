// What c861611 released. The JSON files hold what it gave.

import { assertEquals } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import {
  compare,
  describe,
  fromDescription,
} from "@nir3x/variantvector/reflect";
import * as s from "@nir3x/variantvector/schema";
import { fromHex } from "../../support/hex.ts";
import { assertStored } from "../stored.ts";
import description from "./description.json" with { type: "json" };
import edge from "./edge.json" with { type: "json" };
import { EXCHANGES } from "./exchanges.ts";
import mapping from "./mapping.json" with { type: "json" };
import * as schemas from "./schemas.ts";
import { VALUES } from "./values.ts";

suite("the release c861611", () => {
  it("gives and reads the same bytes and JSON forms", () =>
    assertStored(mapping, VALUES));

  it("opens its description in format 1, whole", () => {
    const rebuilt = unwrap(fromDescription(description));
    assertEquals(describe(rebuilt), describe(schemas));
    assertEquals(
      compare(description as never, describe(schemas)).filter(({ severity }) =>
        severity !== "safe"
      ),
      [],
    );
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
});
