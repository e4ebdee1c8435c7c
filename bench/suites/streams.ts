// The decoding streams and unpackLazy beside their rivals, and how the streams scale.

import { compile } from "../../src/compile/mod.ts";
import { DecodeStream } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { recordSets } from "../data/record_sets.ts";
import { deepStrictEqual, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { decodeMultiStream, encode } from "@msgpack/msgpack";
import {
  pack,
  unpack,
  unpackLazy,
  unwrap,
  type VectorInput,
} from "../../mod.ts";
import {
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "../../src/stream/mod.ts";
import { encodeVarint } from "../../src/vector/varint.ts";
import { liveMemory } from "../../tests/support/live_memory.ts";
import {
  contender,
  geometricMean,
  printTable,
  race,
  raceAsync,
  ratio,
  runtime,
} from "../harness/measure.ts";
import { times } from "../data/random.ts";
import { rows } from "../data/vector_rows.ts";

const MIB = 2 ** 20;
const UNLIMITED = { maxBytes: Infinity, maxElements: Infinity };
const packed = (vector: VectorInput) => unwrap(pack(vector));

function source(chunks: Iterator<Uint8Array>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    pull(controller) {
      const { done, value } = chunks.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
}

function* cut(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) {
    yield bytes.subarray(at, at + size);
  }
}

async function count(items: AsyncIterable<unknown>): Promise<number> {
  let total = 0;
  for await (const _ of items) total++;
  return total;
}

/** The two small rows come again without their bytes, for which each vector needs a buffer of its own. */
const streamRows = [
  ...rows.slice(0, 2).map((row) => ({
    ...row,
    name: `${row.name}, less the bytes`,
    messages: row.messages.map((message) =>
      message.filter((value) => typeof value !== "object")
    ),
  })),
  ...rows,
];

async function besideMsgpack() {
  const ratios = [];
  for (const { messages, integers } of streamRows) {
    const all = times(messages.length > 64 ? 100 : 16, () => messages).flat();
    const big = { useBigInt64: true };
    const ours = new Uint8Array(Buffer.concat(all.map(packed)));
    const theirs = new Uint8Array(
      Buffer.concat(all.map((m) => encode(m, big))),
    );
    const readOurs = () =>
      source(cut(ours, 65_536)).pipeThrough(new UnpackStream({ integers }));
    const readTheirs = () =>
      decodeMultiStream(source(cut(theirs, 65_536)), big);
    let next = 0;
    for await (const result of readOurs()) {
      deepStrictEqual(packed(unwrap(result)), packed(all[next++]!));
    }
    strictEqual(next, all.length);
    strictEqual(await count(readTheirs()), all.length);
    const [a, b] = await raceAsync([
      () => count(readOurs()),
      () => count(readTheirs()),
    ], 15);
    ratios.push(b! / a!);
  }
  printTable(`${runtime}: UnpackStream against decodeMultiStream`, [
    ["row", "speed"],
    ...ratios.map((value, i) => [streamRows[i]!.name, ratio(value)]),
    ["**geometric mean**", `**${ratio(geometricMean(ratios))}**`],
  ]);
}

async function recordsBesideMsgpack() {
  const table = [["records", "plain", "compiled"]];
  for (const { name, schema, records } of recordSets.slice(0, 4)) {
    const all = times(20_000, (i) => records[i % records.length]!);
    const ours = new Uint8Array(
      Buffer.concat(
        all.map((record) => unwrap(s.encode(schema, record as never))),
      ),
    );
    const theirs = new Uint8Array(
      Buffer.concat(all.map((record) => encode(record))),
    );
    const readers = [schema, compile(schema)].map((schema) => () =>
      source(cut(ours, 65_536)).pipeThrough(new DecodeStream(schema))
    );
    for (const read of readers) {
      deepStrictEqual((await Array.fromAsync(read())).map(unwrap), all);
    }
    const [rival, ...own] = await raceAsync(
      [() => decodeMultiStream(source(cut(theirs, 65_536))), ...readers].map(
        (read) => () => count(read()),
      ),
    );
    table.push([name, ...own.map((ms) => ratio(rival! / ms))]);
  }
  printTable(`${runtime}: DecodeStream against decodeMultiStream`, table);
}

function lazyBesideFull() {
  printTable("One element by unpackLazy against a full unpack", [
    ["row", "speed"],
    ...rows.filter(({ name }) => /^1,000 .* strings/.test(name)).map(
      ({ name, messages }) => {
        const inputs = messages.map(packed);
        const readOne = (bytes: Uint8Array) =>
          unwrap(unpackLazy(bytes)).at(500);
        strictEqual(unwrap(readOne(inputs[0]!)), messages[0]![500]);
        const [lazy, full] = race([
          contender("lazy", inputs, readOne),
          contender("full", inputs, (bytes) => unpack(bytes)),
        ]);
        return [name, ratio(full! / lazy!)];
      },
    ),
  ]);
}

async function tenTimesTheInput() {
  const large = (size: number) => packed([new Uint8Array(size)]);
  const small = (size: number) => packed(Array(size / 10).fill("12345678"));
  // Cost per byte steps up once where data outgrows the young generation or the
  // allocator's recycled blocks, so each pair of sizes avoids those steps.
  const cases = [
    ["one large element", large, 1, 2e4],
    ["one large element", large, 64, 2e5],
    ["one large element", large, 65_536, 4e7],
    ["many small elements", small, 1, 2e4],
    ["many small elements", small, 64, 2e6],
    ["many small elements", small, 65_536, 2e7],
  ] as const;
  const table = [["input", "chunk", "from", "time"]];
  for (const [name, make, chunk, size] of cases) {
    const [once, tenfold] = await raceAsync(
      [make(size), make(size * 10)].map((bytes) => async () =>
        unwrap(await unpackBody(source(cut(bytes, chunk)), UNLIMITED))
      ),
    );
    table.push([
      name,
      `${chunk} B`,
      `${size / 1e6} MB`,
      ratio(tenfold! / once!),
    ]);
  }
  printTable("Ten times the input", table);
}

async function oneGibibyte() {
  const elements = times(
    64,
    (i) => i % 2 ? "x".repeat(1021) : new Uint8Array(1021),
  );
  const vector = packed(elements);
  const repeats = 16_384;
  const head = unwrap(encodeVarint(repeats * elements.length));
  const cases = [
    ["UnpackStream", new UnpackStream(), new Uint8Array(0), vector, repeats],
    [
      "UnpackElementsStream",
      new UnpackElementsStream(),
      head,
      vector.subarray(1),
      repeats * 64,
    ],
  ] as const;
  const table = [["stream", "most live memory, whole process"]];
  for (const [name, stream, first, repeated, expected] of cases) {
    let peak = 0;
    const input = source(function* () {
      yield first;
      for (let i = 0; i < repeats; i++) {
        if (i % 512 === 511) peak = Math.max(peak, liveMemory());
        yield repeated.slice();
      }
    }());
    strictEqual(await count(input.pipeThrough<unknown>(stream)), expected);
    table.push([name, `${(peak / MIB).toFixed(1)} MiB`]);
  }
  printTable("1 GiB", table);
}

await besideMsgpack();
await recordsBesideMsgpack();
lazyBesideFull();
await tenTimesTheInput();
await oneGibibyte();
