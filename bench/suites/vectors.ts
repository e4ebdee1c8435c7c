// Races unpack, pack and packInto against the fastest peer of each row.

import { deepStrictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { pack, packInto, unpack, unwrap } from "../../mod.ts";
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
import { addOns, type Peer, peers } from "../peers/vectors.ts";
import { type Message, type Row, rows } from "../data/vector_rows.ts";

const target = new Uint8Array(1 << 17);

function checkSame(decoded: unknown, message: Message): void {
  const plain = (values: Message) =>
    values.map((value) =>
      typeof value === "object"
        ? [...value]
        : typeof value === "number"
        ? BigInt(value)
        : value
    );
  deepStrictEqual(plain(decoded as Message), plain(message));
}

function checkOutputs(row: Row, rivals: Peer[]): void {
  for (const message of row.messages) {
    const bytes = unwrap(pack(message));
    checkSame(unwrap(unpack(bytes)), message);
    checkSame(unwrap(unpack(bytes, { integers: row.integers })), message);
    deepStrictEqual(target.slice(0, unwrap(packInto(message, target))), bytes);
    for (const { encode, encodeReusing, decode } of rivals) {
      checkSame(decode(Buffer.from(encode(message))), message);
      checkSame(decode(Buffer.from(encodeReusing(message))), message);
    }
  }
}

/** The ratio of each of ours to the fastest rival, and that rival's name. */
function contest(ours: Contender[], rivals: Contender[]) {
  const all = [...ours, ...rivals];
  const times = race(all);
  const best = Math.min(...times.slice(ours.length));
  const rival = all[times.indexOf(best, ours.length)]!.name;
  return ours.map((_, i) => ({ value: best / times[i]!, rival }));
}

function measureRow(row: Row) {
  const { messages, integers } = row;
  const rivals = rivalsOn(row);
  // The peers give views for bytes.
  const options = { integers, copy: false };
  const packed = messages.map((message) => Buffer.from(unwrap(pack(message))));
  return [
    ...contest(
      [
        contender("unpack", packed, (bytes) => unpack(bytes, options)),
        contender("bigint", packed, (bytes) => unpack(bytes)),
      ],
      rivals.map(({ name, encode, decode }) =>
        contender(name, messages.map((m) => Buffer.from(encode(m))), decode)
      ),
    ),
    ...contest(
      [contender("pack", messages, pack)],
      rivals.map(({ name, encode }) => contender(name, messages, encode)),
    ),
    ...contest(
      [contender("packInto", messages, (message) => packInto(message, target))],
      rivals.map((peer) => contender(peer.name, messages, peer.encodeReusing)),
    ),
  ];
}

const rivalsOn = (row: Row) =>
  peers.filter((peer) => peer.holds?.(row) ?? true);

// Checking every row first also shows each codec every shape before it is timed.
for (const row of rows) checkOutputs(row, rivalsOn(row));

export default await timed(() => {
  const results = rows.map(measureRow);
  printTable(`${runtime} (${addOns})`, [
    ["row", "`unpack`", "with bigints and copies", "`pack`", "`packInto`"],
    ...results.map((cells, i) => [
      rows[i]!.name,
      ...cells.map(({ value, rival }, column) =>
        column === 1 ? ratio(value) : `${ratio(value)} ${rival}`
      ),
    ]),
    [
      "**geometric mean**",
      ...results[0]!.map((_, column) =>
        `**${
          ratio(geometricMean(results.map((cells) => cells[column]!.value)))
        }**`
      ),
    ],
  ]);
});
