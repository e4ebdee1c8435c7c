import { assert, assertEquals, assertLess, assertRejects } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { type EncodeError, type Result, unwrap } from "../../mod.ts";
import {
  PackStream,
  UnpackElementsStream,
  UnpackStream,
} from "../../src/stream/mod.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { boom, detached, outcome, verdict } from "../support/results.ts";
import {
  collect,
  cut,
  endless,
  settle,
  spySource,
  streamOf,
} from "../support/streams.ts";

type Decoder = ReadableWritablePair<
  Result<unknown, { message: string }>,
  Uint8Array
>;

/** The same bytes are an item of each stream: [7n], or its elements 7n. */
const decoders = [
  {
    name: "UnpackStream",
    create: (options?: object): Decoder => new UnpackStream(options),
    head: fromHex(""),
    item: fromHex("01 00 07"),
    bad: fromHex("01 09"),
  },
  {
    name: "UnpackElementsStream",
    create: (options?: object): Decoder => new UnpackElementsStream(options),
    head: fromHex("fe 1fffffffffffff"),
    item: fromHex("00 07"),
    bad: fromHex("09"),
  },
];

for (const { name, create, head, item, bad } of decoders) {
  const items = (count: number) => concat(Array(count).fill(item));

  describe(name, () => {
    it("delivers every good item, then the error, and cancels the source", async () => {
      const source = spySource(endless(concat([head, items(9000), bad]), item));
      const results = await collect(source.stream.pipeThrough(create()));
      assertEquals(results.map(({ ok }) => ok), [
        ...Array(9000).fill(true),
        false,
      ]);
      await source.cancelled;
    });

    it("delivers every good item to a slow consumer before the source's failure", async () => {
      for (const count of [0, 3, 9000]) {
        const source = streamOf(function* () {
          yield concat([head, items(count), item.slice(0, 1)]);
          boom();
        }());
        const output = source.pipeThrough(create());
        await settle();
        let delivered = 0;
        await assertRejects(
          async () => {
            for await (const { ok } of output) delivered += Number(ok);
          },
          Error,
          "boom",
        );
        assertEquals(delivered, count);
      }
    });

    it("cancels the source when the consumer leaves", async () => {
      for (const count of [1, 20_000]) {
        const source = spySource(endless(head, items(count)));
        for await (const result of source.stream.pipeThrough(create())) {
          assert(result.ok);
          break;
        }
        await source.cancelled;
      }
    });

    it("stops reading when the consumer never does", async () => {
      const source = spySource(endless(head, items(10)));
      const output = source.stream.pipeThrough(create());
      await settle();
      assertLess(source.pulls, 6);
      await output.cancel();
      await source.cancelled;
    });

    it("decodes a huge chunk only as fast as it is read", async () => {
      const { readable, writable } = create();
      let isWritten = false;
      const writing = writable.getWriter().write(concat([head, items(20_000)]))
        .then(() => isWritten = true);
      const reader = readable.getReader();
      await reader.read();
      await settle();
      assertEquals(isWritten, false);
      await Promise.all(Array.from({ length: 19_999 }, () => reader.read()));
      await writing;
    });

    it("gives invalid options or chunks as its only item", async () => {
      const source = spySource(endless(head, item));
      for (
        const output of [
          source.stream.pipeThrough(create({ maxBytes: "8" })),
          streamOf(["text"]).pipeThrough(create()),
          streamOf([
            Object.defineProperty(fromHex("00"), "length", { get: boom }),
          ])
            .pipeThrough(create()),
        ]
      ) {
        assertEquals((await collect(output)).map(outcome), [{
          kind: "invalid-input",
          offset: 0,
        }]);
      }
      await source.cancelled;
    });
  });
}

describe("memory of chunks and values", () => {
  const vector = [Uint8Array.of(1, 2, 3), "text", Uint8Array.of(4)];

  it("may be reused by the producer once a write has resolved", async () => {
    const cases: [Decoder, unknown[]][] = [
      [new UnpackStream(), [vector]],
      [new UnpackElementsStream(), vector],
    ];
    for (const [{ readable, writable }, expected] of cases) {
      const results = collect(readable);
      const writer = writable.getWriter();
      const memory = new Uint8Array(7);
      for (const chunk of cut(plainPack(vector), [7])) {
        memory.set(chunk);
        await writer.write(memory.subarray(0, chunk.length));
        memory.fill(0xff);
      }
      await writer.close();
      assertEquals((await results).map(unwrap), expected);
    }
  });

  it("is not shared between vectors", async () => {
    const source = streamOf([concat(Array(3).fill(plainPack(vector)))]);
    for await (const result of source.pipeThrough(new UnpackStream())) {
      assertEquals(unwrap(result), vector);
      detached(unwrap(result)[0] as Uint8Array<ArrayBuffer>);
    }
  });
});

describe("limits", () => {
  it("apply to each vector of an UnpackStream", async () => {
    const source = streamOf([fromHex("01 00 07  01 00 08  01 00 81 2c")]);
    const results = await collect(
      source.pipeThrough(new UnpackStream({ maxBytes: 3 })),
    );
    assertEquals(results.map(verdict), [[7n], [8n], {
      kind: "limit-exceeded",
      offset: 8,
      element: 0,
    }]);
  });

  it("apply to each element of an UnpackElementsStream", async () => {
    const source = spySource(
      endless(fromHex("e1000001 01 01 61  01 01 62  01 02"), fromHex("")),
    );
    const output = source.stream.pipeThrough(
      new UnpackElementsStream({ maxBytes: 3 }),
    );
    assertEquals((await collect(output)).map(verdict), ["a", "b", {
      kind: "limit-exceeded",
      offset: 11,
      element: 2,
    }]);
    await source.cancelled;
  });
});

describe("PackStream", () => {
  it("packs each vector, and errors after the good ones", async () => {
    const source = spySource([[1], ["a"], [-1], [2], [3], [4], [5]]);
    const output = (source.stream as ReadableStream).pipeThrough(
      new PackStream(),
    );
    await settle();
    const chunks: Uint8Array[] = [];
    const { cause } = await assertRejects(
      async () => {
        for await (const chunk of output) chunks.push(chunk);
      },
      Error,
      "Cannot pack element 0",
    );
    assertEquals(chunks, [plainPack([1]), plainPack(["a"])]);
    assertEquals((cause as EncodeError).kind, "out-of-range");
    await source.cancelled;
  });
});
