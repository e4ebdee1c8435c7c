// Encoding in a program whose strings were made in many ways. V8 gives each way a shape of its own,
// and code that has met many of them stays slower. So this has a process to itself.

import { deepStrictEqual } from "node:assert";
import * as s from "../../src/schema/mod.ts";
import { times } from "../data/random.ts";
import {
  contender,
  printTable,
  race,
  ratio,
  runtime,
  timed,
} from "../harness/measure.ts";
import { commonCodecsFor } from "../peers/records.ts";

const asKey = (text: string) => (Object.keys({ [text]: 0 }), text);

const WAYS: ((text: string) => string)[] = [
  (text) => text,
  (text) => JSON.parse(JSON.stringify(text)),
  (text) => `${text}, part 2`,
  (text) => `"${text}"`.slice(1, -1),
  (text) => asKey([text, "key"].join(" ")),
  (text) => new TextDecoder().decode(new TextEncoder().encode(text)),
];

const schema = s.array(s.record({ id: s.uint, title: s.string }));

const page = () =>
  times(100, (id) => ({
    id,
    title: WAYS[id % WAYS.length]!(
      id < 90 ? "War and Peace" : "Анна Каренина",
    ),
  }));

const records = times(32, page);
const codecs = commonCodecsFor({ name: "titles", schema, records });
for (const { encode, decode } of codecs) {
  deepStrictEqual(decode(encode(page())), page());
}

export default await timed(() => {
  const [rival, ...others] = race(
    codecs.map(({ name, encode }) => contender(name, records, encode)),
  );
  printTable(`${runtime}: encode strings of many shapes`, [
    ["relative to JSON", "100 titles"],
    ...others.map((time, i) => [codecs[i + 1]!.name, ratio(rival! / time)]),
  ]);
});
