// Generated code writes back all that it read: what a newer schema wrote, and what a release stored.

import {
  assert,
  assertEquals,
  assertLess,
  assertStringIncludes,
} from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { describe, fromDescription } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { corpus } from "../released/b26fe89/corpus.ts";
import { seeded } from "../support/arbitraries.ts";
import { EveryLayout, Everything } from "../support/every_kind.ts";
import { fromHex, toHex } from "../support/hex.ts";
import { grown } from "../support/schema_edits.ts";
import { smallSchema } from "../support/schemas.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { valuesOf } from "../support/values.ts";
import {
  ask,
  buildCpp,
  buildGo,
  type Case,
  cppDriver,
  goDriver,
} from "./drivers.ts";

type Any = s.Schema<unknown, unknown>;

const readers: Record<string, Any> = {};
const cases: (Case & { writer: Any })[] = [];

function add(reader: Any, writer: Any, messages: Uint8Array[]) {
  const type = `T${Object.keys(readers).length}Root`;
  readers[type] = reader;
  cases.push(
    ...messages.map((bytes) => ({
      type,
      writer,
      bytes,
      maxElements: 2 ** 18,
      maxDepth: 64,
    })),
  );
}

const Family = s.graph<object>((ref) => s.record({ parent: s.optional(ref) }));
const samples = fc.sample(smallSchema(), { ...seeded(50), unbiased: true });
[Everything, EveryLayout, ...samples.map(({ schema }) => schema)].forEach(
  (T, seed) => {
    const older = describe({ T });
    const Newer = unwrap(fromDescription(grown(older, seed))).T as Any;
    add(
      unwrap(fromDescription(older)).T as Any,
      Newer,
      fc.sample(valuesOf(Newer), seeded(10)).map((value) =>
        unwrap(s.encode(Newer, value))
      ),
    );
  },
);
const { Family: Table } = unwrap(
  fromDescription(grown(describe({ Family }), 0)),
);
add(Family as Any, Table as Any, [
  unwrap(s.encode(Table as Any, [{ added: 0 }])),
]);

for (
  const { description, messages } of corpus.filter(({ description }) =>
    JSON.stringify(description).length < 4000
  ).slice(0, 40)
) {
  const T = unwrap(fromDescription(description)).T as Any;
  add(T, T, messages.map(({ hex }) => fromHex(hex)));
}

/** `reorders` names the kinds whose pairs the language writes in an order of its own. */
function assertLosesNothing(program: string, reorders: RegExp) {
  const count = { kept: 0, refused: 0 };
  const answers = ask(program, cases);
  cases.forEach(({ type, writer, bytes }, i) => {
    const [answer, reader] = [answers[i]!, readers[type]!];
    const kinds = JSON.stringify(describe({ reader }));
    const about = `${toHex(bytes)} as ${kinds}`;
    if (!(answer instanceof Uint8Array)) {
      assertEquals([answer.kind, about], ["invalid-value", about]);
      assertStringIncludes(kinds, '"graph"');
      return void count.refused++;
    }
    assertEquals([s.decode(writer, answer), about], [
      s.decode(writer, bytes),
      about,
    ]);
    assert(reorders.test(kinds) || toHex(answer) === toHex(bytes), about);
    if (!s.decode(reader, bytes, { exact: true }).ok) count.kept++;
  });
  assertLess(100, count.kept);
  assertLess(0, count.refused);
}

suite("a rewrite loses nothing", () => {
  const types = Object.keys(readers);

  it("in Go", () =>
    inScratchFolder((folder) =>
      assertLosesNothing(
        buildGo(folder, describe(readers), goDriver(types)),
        /"(map|dict)"/,
      )
    ));

  it("in C++", () =>
    inScratchFolder((folder) =>
      assertLosesNothing(
        buildCpp(folder, [describe(readers)], cppDriver(types)),
        /^$/,
      )
    ));
});
