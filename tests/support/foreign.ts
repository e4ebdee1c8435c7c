// Messages as a Go program lays them out, and what its casts give.

import { pack, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { errorOf } from "./results.ts";

export const float64bits = (value: number) =>
  new BigUint64Array(Float64Array.of(value).buffer)[0]!;
export const float32bits = (value: number) =>
  BigInt(new Uint32Array(Float32Array.of(value).buffer)[0]!);
export const cast = (value: number | bigint) =>
  BigInt.asUintN(64, BigInt(value));

export const packed = (...vector: (number | bigint | string | Uint8Array)[]) =>
  unwrap(pack(vector));

/** Where an element starts in a vector of fewer than 128. */
export const offsetOf = (vector: Parameters<typeof packed>, element: number) =>
  packed(...vector.slice(0, element)).length;

/** An error's kind, path and element. */
export function faultOf(result: Parameters<typeof errorOf>[0]): unknown[] {
  const { kind, path, element } = errorOf(result) as s.SchemaDecodeError;
  return [kind, path, element];
}

export const Body = s.coded("type", {
  login: [1, s.record({ user: s.string, token: s.bytes })],
  metrics: [
    2,
    s.record({
      at: s.date("milliseconds"),
      values: s.rest(s.dict(s.float("bits"))),
    }),
  ],
  event: [
    7,
    s.record({
      level: s.enumOf({ debug: 10, info: 20 }),
      args: s.counted(s.array(s.variant)),
      crc: s.uint,
    }),
  ],
});

export const Message = s.record({ version: s.uint, body: s.rest(Body) });
