// The varint functions beside two npm packages. Those use LEB128, another
// encoding, and take only numbers.

import { deepStrictEqual } from "node:assert";
import * as uint8Varint from "uint8-varint";
import varint from "varint";
import { unwrap } from "../../mod.ts";
import {
  decodeVarint,
  encodeVarintInto,
  varintSize,
} from "../../src/vector/varint.ts";
import {
  contender,
  geometricMean,
  printTable,
  race,
  ratio,
  runtime,
  sink,
} from "../harness/measure.ts";
import { below, times, uint64OfWidth } from "../data/random.ts";

interface Codec {
  name: string;
  size(value: never): number;
  /** Returns the end offset. */
  encode(value: never, target: Uint8Array, at: number): number;
  /** Leaves the value in `sink`, and returns the end offset. */
  decode(bytes: Uint8Array, at: number): number;
}

function ours(integers: "number" | "bigint"): Codec {
  const options = { integers };
  return {
    name: `variantvector (${integers})`,
    size: (value) => unwrap(varintSize(value)),
    encode: (value, target, at) => unwrap(encodeVarintInto(value, target, at)),
    decode(bytes, at) {
      const { value, end } = unwrap(decodeVarint(bytes, at, options));
      sink.value = value;
      return end;
    },
  };
}

const others: Codec[] = [{
  name: "varint",
  size: varint.encodingLength,
  encode(value, target, at) {
    varint.encode(value, target, at);
    return at + varint.encode.bytes;
  },
  decode(bytes, at) {
    sink.value = varint.decode(bytes, at);
    return at + varint.decode.bytes;
  },
}, {
  name: "uint8-varint",
  size: uint8Varint.encodingLength,
  encode(value, target, at) {
    uint8Varint.encode(value, target, at);
    return at + uint8Varint.encodingLength(value);
  },
  decode(bytes, at) {
    const value = sink.value = uint8Varint.decode(bytes, at);
    return at + uint8Varint.encodingLength(value);
  },
}];

function contenders({ name, encode, decode, size }: Codec, values: unknown[]) {
  const bytes = new Uint8Array(values.length * 9);
  const encodeAll = () =>
    values.reduce((at: number, value) => encode(value as never, bytes, at), 0);
  function decodeAll() {
    let at = 0;
    for (let i = 0; i < values.length; i++) at = decode(bytes, at);
    return at;
  }
  const end = encodeAll();
  const total = values.reduce(
    (sum: number, value) => sum + size(value as never),
    0,
  );
  deepStrictEqual([total, decodeAll(), sink.value], [end, end, values.at(-1)]);
  return {
    decode: contender(name, [0], decodeAll),
    encode: contender(name, [0], encodeAll),
  };
}

const WIDTHS: Record<string, () => number> = {
  "1 byte": () => 1,
  "2 bytes": () => 2,
  "3 bytes": () => 3,
  "5 bytes": () => 5,
  "7 bytes": () => 7,
  "mixed": () => 1 + below(8),
};

const byWidth = Object.values(WIDTHS).map((width) => {
  const bigints = times(1000, () => uint64OfWidth(width()));
  const numbers = bigints.map(Number);
  return [
    contenders(ours("number"), numbers),
    contenders(ours("bigint"), bigints),
    ...others.map((codec) => contenders(codec, numbers)),
  ];
});

for (const task of ["decode", "encode"] as const) {
  const times = byWidth.map((codecs) =>
    race(codecs.map((codec) => codec[task]))
  );
  printTable(`${runtime}: ${task}`, [
    ["speed", ...Object.keys(WIDTHS), "mean"],
    ...["numbers", "bigints"].flatMap((type, i) =>
      others.map(({ name }, j) => {
        const speeds = times.map((row) => row[2 + j]! / row[i]!);
        return [
          `${type} against ${name}`,
          ...speeds.map(ratio),
          ratio(geometricMean(speeds)),
        ];
      })
    ),
  ]);
}
