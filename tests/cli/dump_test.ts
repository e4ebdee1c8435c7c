// The dumps of `inspect`, which are made as the bytes come.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { once } from "node:events";
import { unwrap } from "../../mod.ts";
import type { DumpRow } from "../../src/cli/dump/columns.ts";
import { messageRows } from "../../src/cli/dump/messages.ts";
import { vectorRows } from "../../src/cli/dump/vectors.ts";
import { resolveOptions, type Settings } from "../../src/core/options.ts";
import * as s from "../../src/schema/mod.ts";
import { ChunkDecoder } from "../../src/stream/chunk_decoder.ts";
import {
  type Framing,
  manyMessages,
  readAsVector,
} from "../../src/stream/framing.ts";
import { anyBytes, damage, edits, seeded } from "../support/arbitraries.ts";
import { COMMAND, start } from "../support/cli.ts";
import { schemaAndValue } from "../support/schemas.ts";
import { chunkSizes, cut } from "../support/streams.ts";

function run<T, E>(
  framing: Framing<T, E>,
  settings: Settings,
  chunks: Iterable<Uint8Array>,
) {
  const decoder = new ChunkDecoder(settings, framing);
  const results = [
    ...[...chunks].flatMap((chunk) => [...decoder.write(chunk)]),
    decoder.end(),
  ].flat();
  return {
    items: results.flatMap((result) => result.ok ? [result.value] : []),
    error: decoder.error,
  };
}

const rowsOf = (items: Iterable<DumpRow>[]) =>
  items.flatMap((rows) => [...rows]);

describe("a dump", () => {
  it("has unpack's error and the same rows, however the bytes are cut", () => {
    fc.assert(
      fc.property(
        anyBytes,
        chunkSizes,
        fc.oneof(fc.constant(Infinity), fc.nat(60)),
        (bytes, sizes, maxBytes) => {
          fc.pre(bytes.length > 0);
          const settings = resolveOptions(
            { maxBytes },
          ) as Settings;
          const [whole, pieces] = [[bytes], cut(bytes, sizes)].map((chunks) =>
            run(vectorRows(64), settings, chunks)
          );
          assertEquals(
            pieces!.error,
            run(manyMessages(readAsVector), settings, [bytes]).error,
          );
          // A refused field shows only what had come of it.
          const sound = (items: Iterable<DumpRow>[]) =>
            rowsOf(items).filter(({ fault }) => !fault);
          assertEquals(sound(pieces!.items), sound(whole!.items));
        },
      ),
      seeded(400),
    );
  });

  it("with a schema goes forward, and ends at the fault or at the last byte", () => {
    fc.assert(
      fc.property(schemaAndValue, edits, ([{ schema }, value], changes) => {
        const bytes = damage(unwrap(s.encode(schema, value)), changes);
        const settings = resolveOptions({}) as Settings;
        const { items, error } = run(
          messageRows({ name: "T", schema }),
          settings,
          [bytes],
        );
        // The row that names a rest has no bytes.
        const rows = rowsOf(items).filter(({ hex }) => hex);
        assert(
          rows.every(({ offset }, i) =>
            i === 0 ? offset === 0 : offset > rows[i - 1]!.offset
          ),
        );
        const { offset, fault, hex } = rows.at(-1)!;
        if (error) assertEquals([offset, fault], [error.offset, error.kind]);
        else {assert(
            hex.endsWith("...") ||
              offset + hex.split(" ").length === bytes.length,
          );}
      }),
      seeded(400),
    );
  });

  it("shows elements before their vector has ended", async () => {
    const { child, finished } = start([...COMMAND, "inspect"]);
    child.stdin.write(Uint8Array.of(2, 0, 7));
    assert(String(await once(child.stdout, "data")).includes("value 7"));
    child.stdin.end(Uint8Array.of(0, 8));
    assertEquals((await finished).status, 0);
  });
});
