// The answers of eb0f436 judge today's engine, alone and mixed with that release.

import { assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { readFileSync } from "node:fs";
import { compile } from "@nir3x/variantvector/compile";
import * as reflect from "@nir3x/variantvector/reflect";
import * as schema from "@nir3x/variantvector/schema";
import { answersOf, type Asking, type Copy, RECORDED_SEEDS } from "./corpus.ts";
import * as released from "./package.min.js";
import { Random } from "./random.ts";
import type { Any, Kinds } from "./samples.ts";

const today = { schema, reflect };

const recorded = readFileSync(new URL("answers.txt", import.meta.url), "utf8")
  .trimEnd().split("\n").map((line) => line.split("\t"));

const withoutHookRuns = (answer: string) => answer.replace(/#[\d,]*$/, "");

function assertAnswers(
  copy: Copy,
  asking: (seed: number) => Asking = () => ({}),
  gist = (answer: string) => answer,
) {
  for (let seed = 0; seed < RECORDED_SEEDS; seed++) {
    assertEquals(
      answersOf(copy, seed, asking(seed)).map(gist),
      recorded[seed]!.map(gist),
      `seed ${seed}`,
    );
  }
}

function makerAmong(copies: Kinds[], seed: number): () => Kinds {
  const random = new Random(seed + RECORDED_SEEDS);
  return () => random.pick(copies);
}

/** Kinds whose every record is compiled as soon as it is made. */
const compiling = (kinds: Kinds, by: (schema: Any) => Any): Kinds => ({
  ...kinds,
  record: (fields) => by(kinds.record(fields)),
});

describe("the answers of eb0f436", () => {
  it("hold good values, every kind of fault, and hooks", () => {
    const all = recorded.flat();
    const kinds = new Set(all.map((each) => /:([a-z8-]+)\[/.exec(each)?.[1]));
    assertLess(13, kinds.size);
    assertLess(all.length / 3, all.filter((each) => /:~/.test(each)).length);
    assertLess(1000, all.filter((each) => /#.*[1-9]/.test(each)).length);
  });

  it("come from its bundle", () => assertAnswers(released));

  it("are today's too, with each hook run as often", () =>
    assertAnswers(today));

  it("are those of compiled schemas", () =>
    assertAnswers(today, () => ({ prepare: compile }), withoutHookRuns));

  for (const [name, copy] of Object.entries({ today, released })) {
    const other = copy === today ? released : today;

    it(`come from ${name}'s functions, given the other copy's schemas`, () =>
      assertAnswers(copy, () => ({ maker: () => other.schema })));

    it(`come from ${name}'s functions, given schemas of both inside one another`, () =>
      assertAnswers(copy, (seed) => ({
        maker: makerAmong([schema, released.schema], seed),
      })));

    it(`come from ${name}'s functions, where either copy compiled the parts`, () =>
      assertAnswers(copy, (seed) => ({
        maker: makerAmong(
          [schema, released.schema].flatMap((kinds) => [
            kinds,
            compiling(kinds, compile),
            compiling(kinds, released.compile.compile),
          ]),
          seed,
        ),
      }), withoutHookRuns));
  }
});
