// If an engine changes its hash, these keys no longer slow its Set, and this fails.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { crowded, KEYS } from "../support/crowded_keys.ts";
import { NODES } from "../support/tools.ts";
import { launchers, onNode, withServer } from "./servers.ts";

const COUNT = 2048;

const WANG = {
  int: crowded.v8Integers,
  float: crowded.v8Floats,
  u64: crowded.v8Bigints,
};

const ENGINES = [
  ["Node", onNode(NODES.Node), WANG],
  ["Node LTS", onNode(NODES["Node LTS"]), WANG],
  ["Deno", launchers["deno serve"], WANG],
  ["Bun", launchers.Bun, {
    int: crowded.bunIntegers,
    float: crowded.bunFloats,
  }],
  ["workerd", launchers.workerd, {
    int: crowded.workerdIntegers,
    float: crowded.workerdFloats,
    u64: crowded.workerdBigints,
  }],
] as const;

async function probe(url: URL, kind: string, keys: (number | bigint)[]) {
  const body = unwrap(s.encode(s.array(KEYS[kind]!), keys));
  return (await fetch(new URL(kind, url), { method: "POST", body })).json();
}

describe("crowded keys", () => {
  for (const [name, launch, makers] of ENGINES) {
    it(`slow a bare Set on ${name}, and are refused early with the clock stopped`, () =>
      withServer(launch, "./tests/system/probes/crowding.ts", async (url) => {
        for (const [kind, make] of Object.entries(makers)) {
          const keys: (number | bigint)[] = make(COUNT);
          const honest = await probe(
            url,
            kind,
            keys.map((_, i) =>
              kind === "u64" ? BigInt(i) : kind === "int" ? i : i + 0.1
            ),
          );
          const hostile = await probe(url, kind, keys);
          assertLess(
            4 * honest.bare,
            hostile.bare,
            `${kind}: has the engine's hash changed?`,
          );
          assertEquals(honest.refusedAt, null);
          assertLess(hostile.refusedAt ?? COUNT, 200, kind);
          assertEquals(
            [hostile.dictStatus, hostile.isDictInSet],
            [204, false],
            kind,
          );
        }
      }));
  }
});
