// The npm packages use LEB128, another encoding, and take only numbers. Above
// 2^53-1 they cannot take part.

import { deepStrictEqual } from "node:assert";
import * as uint8Varint from "uint8-varint";
import varint from "varint";
import { unwrap } from "../mod.ts";
import {
  decodeVarint,
  encodeVarintInto,
  varintSize,
} from "../src/vector/varint.ts";
import { sink } from "./measure.ts";
import { below, randomUint64, times } from "./random.ts";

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
  name: "varint (another encoding: LEB128)",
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
  name: "uint8-varint (another encoding: LEB128)",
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

/** A value of this many bytes. Those of eight stay safe integers. */
function valueOfWidth(width: number): bigint {
  const bits = BigInt([7, 14, 21, 28, 35, 42, 49, 53, 64][width - 1]!);
  return BigInt.asUintN(Number(bits), randomUint64()) | 1n << bits - 1n;
}

function addBenchmarks(label: string, codec: Codec, values: unknown[]): void {
  const { name, size, encode, decode } = codec;
  const bytes = new Uint8Array(values.length * 9);
  const tasks = {
    encode: () =>
      values.reduce((at: number, v) => encode(v as never, bytes, at), 0),
    decode: () => values.reduce((at: number) => decode(bytes, at), 0),
    size: () => values.reduce((sum: number, v) => sum + size(v as never), 0),
  };
  const end = tasks.encode();
  deepStrictEqual([tasks.size(), tasks.decode(), sink.value], [
    end,
    end,
    values.at(-1),
  ]);
  for (const [task, run] of Object.entries(tasks)) {
    const group = `${task} 1,000 values, ${label}`;
    Deno.bench(name, { group }, () => void (sink.value = run()));
  }
}

for (let width = 1; width <= 10; width++) {
  const label = width > 9 ? "mixed widths" : `width ${width}`;
  const bigints = times(
    1000,
    () => valueOfWidth(width > 9 ? 1 + below(8) : width),
  );
  addBenchmarks(label, ours("bigint"), bigints);
  if (width === 9) continue;
  for (const codec of [ours("number"), ...others]) {
    addBenchmarks(label, codec, bigints.map(Number));
  }
}
