// The varint functions beside the fastest peer of the same type. The peers use LEB128, another encoding.

import { deepStrictEqual, strictEqual } from "node:assert";
import { BinaryReader, BinaryWriter } from "@bufbuild/protobuf/wire";
import { unsigned as bigVarint } from "big-varint";
import * as uint8Varint from "uint8-varint";
import varint from "varint";
import { decodeVarint, encodeVarintInto } from "../../src/vector/varint.ts";
import { below, times, uint64OfWidth } from "../data/random.ts";
import {
  contender,
  geometricMean,
  printTable,
  race,
  ratio,
  runtime,
  timed,
} from "../harness/measure.ts";

/** Each has loops of its own, so that no call site sees two codecs. */
interface Codec<T> {
  /** Returns what was written. */
  encode(values: T[], target: Uint8Array): Uint8Array;
  decode(bytes: Uint8Array, values: T[]): void;
}

const AS_NUMBER = { integers: "number" } as const;

/** Ours first. */
const NUMBERS: Codec<number>[] = [{
  encode(values, target) {
    let at = 0;
    for (let i = 0; i < values.length; i++) {
      const result = encodeVarintInto(values[i]!, target, at);
      if (!result.ok) throw result.error;
      at = result.value;
    }
    return target.subarray(0, at);
  },
  decode(bytes, values) {
    for (let i = 0, at = 0; i < values.length; i++) {
      const result = decodeVarint(bytes, at, AS_NUMBER);
      if (!result.ok) throw result.error;
      values[i] = result.value.value;
      at = result.value.end;
    }
  },
}, {
  encode(values, target) {
    let at = 0;
    for (let i = 0; i < values.length; i++) {
      varint.encode(values[i], target, at);
      at += varint.encode.bytes;
    }
    return target.subarray(0, at);
  },
  decode(bytes, values) {
    for (let i = 0, at = 0; i < values.length; i++) {
      values[i] = varint.decode(bytes, at);
      at += varint.decode.bytes;
    }
  },
}, {
  encode(values, target) {
    let at = 0;
    for (let i = 0; i < values.length; i++) {
      uint8Varint.encodeUint8Array(values[i]!, target, at);
      at += uint8Varint.encodingLength(values[i]!);
    }
    return target.subarray(0, at);
  },
  decode(bytes, values) {
    for (let i = 0, at = 0; i < values.length; i++) {
      at += uint8Varint.encodingLength(
        values[i] = uint8Varint.decodeUint8Array(bytes, at),
      );
    }
  },
}];

const BIGINTS: Codec<bigint>[] = [{
  encode(values, target) {
    let at = 0;
    for (let i = 0; i < values.length; i++) {
      const result = encodeVarintInto(values[i]!, target, at);
      if (!result.ok) throw result.error;
      at = result.value;
    }
    return target.subarray(0, at);
  },
  decode(bytes, values) {
    for (let i = 0, at = 0; i < values.length; i++) {
      const result = decodeVarint(bytes, at);
      if (!result.ok) throw result.error;
      values[i] = result.value.value;
      at = result.value.end;
    }
  },
}, {
  encode(values, target) {
    const { buffer } = target;
    let at = 0;
    for (let i = 0; i < values.length; i++) {
      bigVarint.encode(values[i]!, buffer, at);
      at += bigVarint.encodingLength(values[i]!);
    }
    return target.subarray(0, at);
  },
  decode(bytes, values) {
    for (let i = 0, at = 0; i < values.length; i++) {
      at += bigVarint.encodingLength(values[i] = bigVarint.decode(bytes, at));
    }
  },
}, {
  encode(values) {
    const writer = new BinaryWriter();
    for (let i = 0; i < values.length; i++) writer.uint64(values[i]!);
    return writer.finish();
  },
  decode(bytes, values) {
    const reader = new BinaryReader(bytes);
    for (let i = 0; i < values.length; i++) {
      values[i] = reader.uint64() as bigint;
    }
  },
}];

function contendersOf<T>({ encode, decode }: Codec<T>, values: T[]) {
  const target = new Uint8Array(10 * values.length);
  const bytes = encode(values, target).slice();
  const decoded = values.toReversed();
  decode(bytes, decoded);
  deepStrictEqual(decoded, values);
  return {
    decode: contender("", [bytes], (bytes) => decode(bytes, decoded)),
    encode: contender("", [values], (values) => encode(values, target)),
  };
}

function rowsOf<T>(
  codecs: Codec<T>[],
  widest: number,
  ofWidth: (width: number) => T,
) {
  const widths = [1, 2, 3, 5, widest].map((width) => () => width);
  return [...widths, () => 1 + below(widest)].map((width) => {
    const values = times(1000, () => ofWidth(width()));
    return codecs.map((codec) => contendersOf(codec, values));
  });
}

// A service meets bad input too, which could change what an engine makes of a function.
strictEqual(
  decodeVarint(Uint8Array.of(0x80)).ok ||
    encodeVarintInto(-1, new Uint8Array(9)).ok,
  false,
);

const TYPES = {
  numbers: rowsOf(NUMBERS, 8, (width) => Number(uint64OfWidth(width))),
  bigints: rowsOf(BIGINTS, 9, uint64OfWidth),
};

export default await timed(() => {
  const lines = Object.entries(TYPES).flatMap(([type, rows]) =>
    (["decode", "encode"] as const).map((task) => {
      const speeds = rows.map((codecs) => {
        const [ours, ...peers] = race(codecs.map((codec) => codec[task]));
        return Math.min(...peers) / ours!;
      });
      return { name: `${task} ${type}`, speeds, mean: geometricMean(speeds) };
    })
  );
  printTable(`${runtime}: varints`, [
    [
      "against the fastest peer",
      "1 byte",
      "2 bytes",
      "3 bytes",
      "5 bytes",
      "widest",
      "mixed",
      "mean",
    ],
    ...lines.map((
      { name, speeds, mean },
    ) => [name, ...speeds.map(ratio), ratio(mean)]),
    [
      "all",
      ...Array(6).fill(""),
      ratio(geometricMean(lines.map(({ mean }) => mean))),
    ],
  ]);
});
