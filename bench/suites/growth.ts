// Time and memory for each element, which stay level if growth is linear.

import { compile } from "../../src/compile/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { recordSets } from "../data/record_sets.ts";
import { strictEqual } from "node:assert";
import { pack, unpack, unwrap } from "../../mod.ts";
import { liveMemory } from "../../tests/support/live_memory.ts";
import { median, printTable, runtime, sink } from "../harness/measure.ts";
import { below, pick, randomBytes, times } from "../data/random.ts";

const pool = [
  ...times(500, () => below(2 ** 20)),
  ...times(400, (i) => `string ${i}`),
  ...times(100, () => randomBytes(8)),
];

function nanoseconds(task: () => unknown): number {
  return median(times(7, () => {
    sink.value = undefined;
    liveMemory();
    const start = performance.now();
    sink.value = task();
    return (performance.now() - start) * 1e6;
  }));
}

function bytesHeld(task: () => unknown): number {
  sink.value = undefined;
  const before = liveMemory();
  sink.value = task();
  return liveMemory() - before;
}

function measure(count: number): string[] {
  const vector = times(count, () => pick(pool));
  const bytes = unwrap(pack(vector));
  const tasks = [() => pack(vector), () => unpack(bytes)];
  const figures = [...tasks.map(nanoseconds), ...tasks.map(bytesHeld)];
  strictEqual(unwrap(unpack(bytes)).length, count);
  return [
    count.toLocaleString("en"),
    ...figures.map((total) => (total / count).toFixed(0)),
  ];
}

measure(1e5); // Warms up.
printTable(`${runtime}: for each element of a mixed vector`, [
  [
    "elements",
    "`pack` ns",
    "`unpack` ns",
    "`pack` bytes held",
    "`unpack` bytes held",
  ],
  ...[1e5, 1e6, 1e7].map(measure),
]);

function measureRecords(count: number): string[] {
  const { schema, records } = recordSets[1]!;
  const list = times(count, (i) => records[i % records.length]) as never;
  const options = { maxElements: Infinity };
  const figures = [s.array(schema), compile(s.array(schema))].flatMap(
    (List) => {
      const bytes = unwrap(s.encode(List, list));
      strictEqual(unwrap(s.decode(List, bytes, options)).length, count);
      return [() => s.encode(List, list), () => s.decode(List, bytes, options)]
        .map(nanoseconds);
    },
  );
  return [
    count.toLocaleString("en"),
    ...figures.map((total) => (total / count).toFixed(0)),
  ];
}

measureRecords(1e4); // Warms up.
printTable(`${runtime}: ns for each record of a list`, [
  ["records", "`encode`", "`decode`", "compiled `encode`", "compiled `decode`"],
  ...[1e4, 1e5, 1e6].map(measureRecords),
]);
