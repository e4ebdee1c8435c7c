// Loaders and bundlers make several instances of the package, and a project may install two versions.

import { assertEquals, assertStringIncludes, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { VERSION } from "../../src/core/version.ts";
import { toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, type service } from "../../src/service/mod.ts";
import { bundle } from "../support/bundle.ts";
import { errorOf } from "../support/results.ts";
import { inScratchFolder } from "../support/scratch.ts";

const code = bundle(
  'export * from "./src/schema/mod.ts"; export { service } from "./src/service/mod.ts";',
);

function instanceOf(
  version: string,
): Promise<typeof s & { service: typeof service }> {
  return inScratchFolder((folder) => {
    const file = join(folder, "instance.mjs");
    writeFileSync(file, code.replace(`"${VERSION}"`, `"${version}"`));
    return import(pathToFileURL(file).href);
  });
}

const twin = await instanceOf(VERSION);
const other = await instanceOf("9.9.9");

describe("two instances of one version", () => {
  it("read and write each other's schemas, nested either way", () => {
    const value = { items: [{ id: 1, tags: new Set(["a"]) }], retries: 3 };
    for (const [outer, inner] of [[s, twin], [twin, s]] as const) {
      const Job = outer.record({
        items: inner.array(
          outer.record({ id: inner.uint, tags: inner.set(outer.string) }),
        ),
        retries: inner.optional(outer.uint, 3),
      });
      for (const schema of [Job, compile(Job)]) {
        assertEquals(
          unwrap(s.decode(schema, unwrap(twin.encode(schema, value)))),
          value,
        );
        assertEquals(unwrap(toJson(schema, value)), {
          items: [{ id: 1, tags: ["a"] }],
          retries: 3,
        });
      }
    }
  });

  it("wait for each other's lazy schema that is not defined yet", () => {
    const later = twin.lazy(() => Leaf);
    const Tree = s.record({ leaf: s.optional(later, { id: 7 }) });
    const Leaf = s.record({ id: s.uint });
    assertEquals(unwrap(s.fromVector(Tree, [])), { leaf: { id: 7 } });
  });
});

describe("another version", () => {
  const BOTH =
    `variantvector ${VERSION} cannot use a schema of variantvector 9.9.9`;

  it("has its schema refused in a definition", () => {
    assertThrows(() => s.array(other.uint), TypeError, BOTH);
    assertThrows(() => compile(other.record({})), TypeError, BOTH);
  });

  it("has its schema refused by the codec, with a Result", () => {
    const behindLazy = s.lazy(() => other.uint);
    for (const schema of [other.uint, behindLazy]) {
      assertStringIncludes(errorOf(s.encode(schema, 1)).message, BOTH);
      assertStringIncludes(errorOf(s.fromVector(schema, [1])).message, BOTH);
    }
  });

  it("has its service refused", () => {
    assertThrows(
      () => client(other.service({}), "/"),
      TypeError,
      "a service of variantvector 9.9.9",
    );
  });

  it("is called 0.1.0 if its brand is a number", () => {
    assertThrows(
      () => s.array({ ...s.uint, "~schema": 2 } as never),
      TypeError,
      "variantvector 0.1.0",
    );
  });
});
