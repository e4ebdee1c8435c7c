import { assertEquals, assertRejects } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { decodeBody, DecodeStream, EncodeStream } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { assertEdgeAgrees } from "../support/agreement.ts";
import {
  damage,
  edits,
  schemaOptions,
  seeded,
} from "../support/arbitraries.ts";
import { fromHex } from "../support/hex.ts";
import { errorOf, outcome } from "../support/results.ts";
import { schemaAndValue } from "../support/schemas.ts";
import {
  chunkSizes,
  collect,
  cut,
  endless,
  spySource,
  streamOf,
} from "../support/streams.ts";

describe("decodeBody and DecodeStream", () => {
  it("give what decode gives, for any schema, input and chunking", () =>
    fc.assert(
      fc.asyncProperty(
        schemaAndValue,
        fc.constantFrom(1, 1, 3),
        edits,
        chunkSizes,
        schemaOptions,
        fc.nat(60),
        ([{ schema }, value], copies, changes, sizes, options, maxBytes) => {
          const bytes = damage(
            concat(Array(copies).fill(unwrap(s.encode(schema, value)))),
            changes,
          );
          return assertEdgeAgrees(
            schema,
            [...cut(bytes, sizes)],
            options,
            maxBytes,
          );
        },
      ),
      seeded(600),
    ));

  it("name the field that would pass maxBytes, and stop reading", async () => {
    const source = spySource(
      endless(fromHex("02 0001 01 e1000000"), fromHex("61")),
    );
    const result = await decodeBody(
      s.record({ id: s.uint, text: s.string }),
      source.stream,
    );
    assertEquals(outcome(result), {
      kind: "limit-exceeded",
      limit: "maxBytes",
      max: 8 << 20,
      offset: 4,
      element: 1,
      path: ["text"],
    });
    await source.cancelled;
  });

  it("run each hook once, and keep values apart from later chunks", async () => {
    let calls = 0;
    const Counted = s.record({
      inner: s.array(s.refine(s.bytes, () => ++calls > 0)),
    });
    const values = [9, 999, 3, 999].map((size, i) => ({
      inner: [new Uint8Array(size).fill(i)],
    }));
    const bytes = concat(
      await collect(
        (streamOf(values) as ReadableStream).pipeThrough(
          new EncodeStream(Counted),
        ),
      ),
    );
    const results = await collect(
      streamOf(cut(bytes, [7])).pipeThrough(new DecodeStream(Counted)),
    );
    assertEquals([results.map(unwrap), calls], [values, 8]);
  });

  it("refuse wrong options and schemas, with a path", async () => {
    for (
      const [schema, options] of [[s.uint, { maxDepth: -1 }], [s.uint, {
        invalidUtf8: "bytes",
      }], [null, {}]] as never[][]
    ) {
      const results = await collect(
        streamOf([fromHex("00")]).pipeThrough(
          new DecodeStream(schema!, options),
        ),
      );
      for (
        const result of [
          ...results,
          await decodeBody(schema!, fromHex("00"), options),
        ]
      ) {
        assertEquals(outcome(result), {
          kind: "invalid-input",
          offset: 0,
          path: [],
        });
      }
    }
  });

  it("count costly values more heavily, as decode does under a limit", async () => {
    const Maps = s.array(s.map(s.uint, s.uint));
    const bytes = unwrap(s.encode(Maps, Array(140_000).fill(new Map())));
    assertEquals(errorOf(await decodeBody(Maps, bytes)).kind, "limit-exceeded");
    assertEquals(
      (await decodeBody(Maps, bytes, { maxElements: 280_000 })).ok,
      true,
    );
    assertEquals(s.decode(Maps, bytes, { maxElements: 140_000 }).ok, false);
    assertEquals(s.decode(Maps, bytes).ok, true);
  });
});

describe("EncodeStream", () => {
  it("errors with the cause of a value that does not fit", async () => {
    const output = (streamOf([1, -1]) as ReadableStream).pipeThrough(
      new EncodeStream(s.uint),
    );
    const { cause } = await assertRejects(
      () => collect(output),
      Error,
      "Cannot encode",
    );
    assertEquals(cause, errorOf(s.encode(s.uint, -1)));
  });
});
