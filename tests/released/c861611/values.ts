// A value of each kind. mapping.json has its bytes and its JSON form.

import * as s from "@nir3x/variantvector/schema";
import { Everything } from "./schemas.ts";

const Patch = s.record({
  text: s.optional(s.nullable(s.string)),
  count: s.optional(s.nullable(s.uint)),
});
const typed = (array: ArrayBufferView) =>
  [s.typedArray(array.constructor as Int8ArrayConstructor), array] as const;

// deno-fmt-ignore
export const VALUES: Record<string, readonly [s.Schema<unknown, never>, unknown]> = {
  uuid: [s.uuid, "123e4567-e89b-12d3-a456-426614174000"],
  json: [s.json, { a: [1, null, "é"], b: -0.5 }],
  tuple: [s.tuple([s.string, s.uint, s.nullable(s.bool)]), ["a", 300, null]],
  set: [s.set(s.int("compact")), new Set([2, -1])],
  dict: [s.dict(s.u64), { b: 1n, a: 2n ** 64n - 1n }],
  tagged: [s.tagged("type", { dot: s.record({}), circle: s.record({ radius: s.uint }) }), { type: "circle", radius: 7 }],
  openEnum: [s.enumOf(["other", "eur"], { open: true }), "eur"],
  nulls: [s.tuple([s.nullable(s.uint), s.nullable(s.string), s.nullable(s.bytes), s.nullable(s.array(s.uint))]), [null, null, null, null]],
  cleared: [Patch, { text: null, count: null }],
  unchanged: [Patch, {}],
  refine: [s.refine(s.uint, (n) => n > 1), 2],
  floats: [s.array(s.float("compact")), [0.5, NaN, Infinity, -Infinity]],
  map: [s.map(s.date("compact"), s.bytes), new Map([[new Date(-1), Uint8Array.of(251, 255)]])],
  int8: typed(Int8Array.of(-1, 2)),
  uint8: typed(Uint8Array.of(255, 2)),
  clamped: typed(Uint8ClampedArray.of(255, 2)),
  int16: typed(Int16Array.of(-1, 2)),
  uint16: typed(Uint16Array.of(65535, 2)),
  int32: typed(Int32Array.of(-1, 2)),
  uint32: typed(Uint32Array.of(2 ** 32 - 1, 2)),
  int64: typed(BigInt64Array.of(-1n, 2n)),
  uint64: typed(BigUint64Array.of(2n ** 64n - 1n, 2n)),
  float64: typed(Float64Array.of(-0.5, Infinity)),
  everything: [Everything, {
    scalars: [1, 2n, -3, -4n, true, 0.5, new Date(6), "seven", Uint8Array.of(8), [true, false], "00000000-0000-0000-0000-000000000009", [10]],
    samples: Int16Array.of(11), floats: Float32Array.of(12),
    net: { cents: 13n, currency: "other" }, gross: { cents: 14n, currency: "eur" },
    note: null, seen: 15, index: new Map([[16, { k: new Set(["v"]) }]]), weights: new Map([[17.5, true]]),
    id: { kind: "tree", value: { children: [{ children: [] }] } }, shape: { type: "circle", radius: 18 },
    from: { x: 19 }, to: { x: 20 }, user_id: 21, userId: 22, class: "A", marshalBinary: "23", setFallbacks: 24, interface: "eth0",
  }],
};
