// Schemas on real records, as speed relative to JSON.

import { deepStrictEqual, notStrictEqual, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import {
  type Contender,
  contender,
  geometricMean,
  printTable,
  race,
  ratio,
  runtime,
  timed,
} from "../harness/measure.ts";
import { apiPayloads } from "../data/api_payloads.ts";
import { byHand, bySchema, flatMessages } from "../peers/by_hand.ts";
import {
  type Codec,
  codecsFor,
  commonCodecsFor,
  payloadCodecsFor,
} from "../peers/records.ts";
import { type RecordSet, recordSets } from "../data/record_sets.ts";
import { worldText } from "../data/world_text.ts";

const target = new Uint8Array(1 << 16);

/** The protobuf peers add a prototype, and a zero for each absent field. */
function checkHolds(decoded: unknown, record: unknown): void {
  if (typeof record !== "object" || !record) {
    return strictEqual(decoded, record);
  }
  for (
    const key of new Set([...Object.keys(record!), ...Object.keys(decoded!)])
  ) {
    const [actual, expected] = [decoded![key as never], record![key as never]];
    if (expected !== undefined || actual && key !== "$typeName") {
      checkHolds(actual, expected);
    }
  }
}

const prepare = (set: RecordSet, codecs: Codec[]) =>
  codecs.map((codec) => {
    const values = codec.prepare ? set.records.map(codec.prepare) : set.records;
    const messages = values.map((value) => Buffer.from(codec.encode(value)));
    // msgpackr generates a shape's reader only once it has seen it a few times.
    for (let pass = 0; pass < 4; pass++) {
      messages.forEach((bytes) => codec.decode(bytes));
    }
    messages.forEach((bytes, i) => {
      checkHolds(codec.decode(bytes), set.records[i]);
      const end = codec.encodeInto?.(values[i]!, target);
      if (end) deepStrictEqual(Buffer.from(target.subarray(0, end)), bytes);
    });
    return { ...codec, values, messages };
  });

// Every codec meets every set before any is timed, as in a real service.
const GROUPS = [
  {
    title: "API payloads",
    sets: apiPayloads,
    entries: apiPayloads.map((set) => prepare(set, payloadCodecsFor(set))),
  },
  {
    title: "world text",
    sets: worldText,
    entries: worldText.map((set) => prepare(set, commonCodecsFor(set))),
  },
  {
    title: "table rows",
    sets: recordSets,
    entries: recordSets.map((set, i) => prepare(set, codecsFor(set, i))),
  },
];

type Entry = ReturnType<typeof prepare>[number];

const tasks = {
  decode: (codecs: Entry[]) =>
    codecs.map((c) => contender(c.name, c.messages, c.decode)),
  encode: (codecs: Entry[]) => [
    ...codecs.map((c) => contender(c.name, c.values, c.encode)),
    ...codecs.filter((c) => c.encodeInto).map(({ name, values, encodeInto }) =>
      contender(
        `${name}, \`encodeInto\``,
        values,
        (value) => encodeInto!(value, target),
      )
    ),
  ],
};

/** The rival is JSON with no check at all. */
const jsonForms = apiPayloads.map(({ schema, records }) => {
  const texts = records.map((record) => JSON.stringify(record));
  const schemas = Object.entries({ plain: schema, compiled: compile(schema) });
  const write = (schema: RecordSet["schema"]) => (value: unknown) =>
    JSON.stringify(unwrap(toJson(schema, value as never)));
  const read = (schema: RecordSet["schema"]) => (text: string) =>
    unwrap(fromJson(schema, JSON.parse(text)));
  for (const [, schema] of schemas) {
    records.forEach((record) =>
      checkHolds(read(schema)(write(schema)(record)), record)
    );
  }
  return {
    "`toJson` and `JSON.stringify`": [
      contender("JSON", records, (value) => JSON.stringify(value)),
      ...schemas.map(([name, schema]) =>
        contender(name, records, write(schema))
      ),
    ],
    "`JSON.parse` and `fromJson`": [
      contender("JSON", texts, (text) => JSON.parse(text)),
      ...schemas.map(([name, schema]) => contender(name, texts, read(schema))),
    ],
  };
});

for (const bytes of flatMessages.flatMap(({ messages }) => messages)) {
  notStrictEqual(byHand(bytes), undefined);
  deepStrictEqual(bySchema(bytes), byHand(bytes));
}

/** Races each column's contenders, and prints their speeds relative to the first. */
function compare(
  title: string,
  columns: readonly { name: string }[],
  contenders: Contender[][],
): void {
  const bySet = contenders.map(race);
  const [rival, ...rows] = contenders[0]!.map(({ name }, i) => {
    const speeds = bySet.map((times) => times[0]! / times[i]!);
    return [name, ...speeds.map(ratio), ratio(geometricMean(speeds))];
  });
  printTable(`${runtime}: ${title}`, [
    [`relative to ${rival![0]}`, ...columns.map(({ name }) => name), "mean"],
    ...rows,
    [`${rival![0]} itself`, ...bySet.map(([ns]) => `${ns!.toFixed(0)} ns`), ""],
  ]);
}

export default await timed(() => {
  for (const { title, sets, entries } of GROUPS) {
    for (const [task, contendersOf] of Object.entries(tasks)) {
      compare(`${task} ${title}`, sets, entries.map(contendersOf));
    }
  }
  for (
    const task of Object.keys(jsonForms[0]!) as (keyof typeof jsonForms[0])[]
  ) {
    compare(
      `${task} of API payloads`,
      apiPayloads,
      jsonForms.map((forms) => forms[task]),
    );
  }
  compare(
    "decode a flat message",
    flatMessages,
    flatMessages.map(({ messages }) => [
      contender("`unpack` and checks by hand", messages, byHand),
      contender("plain", messages, bySchema),
    ]),
  );
});
