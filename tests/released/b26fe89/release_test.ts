// What b26fe89 stored. Its examples have since taken the steps of CHANGELOG.md.

import { assertEquals } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "@nir3x/variantvector";
import {
  compare,
  describe,
  fromDescription,
} from "@nir3x/variantvector/reflect";
import * as agent from "../../../examples/agent/messages.ts";
import * as shop from "../../../examples/shop/shop.ts";
import { assertStored, assertWrittenBack } from "../stored.ts";
import storedAgent from "./agent.json" with { type: "json" };
import { corpus } from "./corpus.ts";
import description from "./description.json" with { type: "json" };
import mapping from "./mapping.json" with { type: "json" };
import * as schemas from "./schemas.ts";
import storedShop from "./shop.json" with { type: "json" };
import { VALUES } from "./values.ts";

suite("the release b26fe89", () => {
  it("stored the bytes and JSON that are written and read today", () =>
    assertStored(mapping, VALUES));

  it("wrote the same text in description format 4", () => {
    assertEquals(
      JSON.stringify(describe(schemas)),
      JSON.stringify(description),
    );
    assertEquals(JSON.stringify(describe(agent)), JSON.stringify(storedAgent));
  });

  it("described a shop whose bytes are those of today's", () => {
    const changes = compare(storedShop as never, describe(shop), {
      json: false,
    });
    assertEquals(changes.filter(({ severity }) => severity !== "safe"), []);
  });

  it("stored descriptions that open all their messages, whole", () => {
    assertEquals(corpus.length, 250);
    for (const [line, { description, messages }] of corpus.entries()) {
      const { T } = unwrap(fromDescription(description));
      for (const message of messages) {
        assertWrittenBack(T!, message, `line ${line + 1}`);
      }
    }
  });
});
