// Posts a handler the longest list of each costly kind that the default limits
// let in, and prints the MiB of heap that its value holds. Run it with a small
// heap. The argument is "binary", "json" or "compiled json".

import { concat } from "@std/bytes";
import process from "node:process";
import { unwrap } from "../../../mod.ts";
import { compile } from "../../../src/compile/mod.ts";
import { handler, MEDIA_TYPE } from "../../../src/edge/mod.ts";
import { toJson } from "../../../src/reflect/mod.ts";
import * as s from "../../../src/schema/mod.ts";
import { liveMemory } from "../../support/live_memory.ts";
import { plainVarint } from "../../support/plain_codec.ts";

const MAX_BYTES = 8 << 20;
let lastItem = 0;
const isJson = Deno.args[0] !== "binary";
const prepare = Deno.args[0] === "compiled json"
  ? compile
  : <T>(route: T) => route;

// One character outside Latin-1 doubles the memory of a whole string.
const text = (i: number, length: number) => `€${i}`.padEnd(length, "x");
const manyFields = (schema: s.Schema<unknown, never>) =>
  s.record(
    Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`f${i}`, schema])),
  );

/** An item's schema, and its value at each position. `undefined` is an empty vector. */
const KINDS: Record<
  string,
  [s.Schema<unknown, never>, (i: number) => unknown]
> = {
  "strings": [s.string, (i) => text(i, 27)],
  "bytes": [s.bytes, () => new Uint8Array(20)],
  "dates": [s.date("compact"), (i) => new Date(1e12 + i)],
  "uuids": [s.uuid, () => crypto.randomUUID()],
  "typed arrays": [s.typedArray(Int8Array), () => new Int8Array(1)],
  "arrays": [s.array(s.bytes), () => [new Uint8Array(1)]],
  "nested arrays": [s.array(s.array(s.array(s.array(s.bool)))), () => [[[[]]]]],
  "maps": [s.map(s.uint, s.uint), () => new Map()],
  "sets": [s.set(s.bytes), () => new Set([new Uint8Array(1)])],
  "dicts with new keys": [
    s.dict(s.float("compact")),
    (i) => ({ [text(i, 60)]: 0.5 }),
  ],
  "dicts with an index": [s.dict(s.uint), () => ({ 1000: 0 })],
  "unions": [
    s.union({ a: s.bytes }),
    () => ({ kind: "a", value: new Uint8Array(1) }),
  ],
  "tagged": [s.tagged("t", { a: s.record({}) }), () => ({ t: "a" })],
  "variants": [s.variant, (i) => text(i, 27)],
  "variants of bytes": [s.variant, () => new Uint8Array(10)],
  "byte strings": [s.byteString, () => new Uint8Array(20)],
  "sets of byte strings": [
    s.set(s.byteString),
    () => new Set([new Uint8Array(1)]),
  ],
  "dates with digits below the millisecond": [
    s.date("nanoseconds"),
    (i) =>
      unwrap(s.fromVector(s.date("nanoseconds"), [10n ** 18n + BigInt(i)])),
  ],
  "unknown names": [
    s.enumOf({ a: "a" }, { open: true }),
    (i) => ({ code: text(i, 27) }),
  ],
  "sets of unknown names": [
    s.set(s.enumOf({ a: "a" }, { open: true })),
    () => new Set([{ code: "b" }]),
  ],
  "coded": [s.coded("t", { a: [0, s.record({})] }), () => ({ t: "a" })],
  "unknown codes": [
    s.coded("t", { a: [0, s.record({})] }, { unknown: "b" }),
    () => ({ t: "b", code: 1, elements: [new Uint8Array(1)] }),
  ],
  "empty rests": [
    s.record({ a: s.rest(s.map(s.uint, s.uint)) }),
    () => ({ a: new Map() }),
  ],
  "short rests": [
    s.record({ a: s.rest(s.array(s.bytes)) }),
    () => ({ a: [new Uint8Array(1)] }),
  ],
  "empty counts": [
    s.record({ a: s.counted(s.set(s.uint)) }),
    () => ({ a: new Set() }),
  ],
  "flat items": [
    s.record({ a: s.rest(s.array(s.record({ b: s.bytes })), { flat: true }) }),
    () => ({ a: Array(20).fill({ b: new Uint8Array(1) }) }),
  ],
  "missing fields": [manyFields(s.nullable(s.uint)), () => undefined],
  "fallbacks": [
    manyFields(
      s.optional(s.map(s.uint, s.bytes), new Map([[1, new Uint8Array(99)]])),
    ),
    () => undefined,
  ],
  "long integers": [s.json, () => 2 ** 60],
  "JSON objects": [s.json, () => ({})],
  "JSON with new keys": [s.json, (i) => ({ [text(i, 40)]: {} })],
  "JSON with an index": [s.json, () => ({ 33: { 33: { 33: 0 } } })],
  "graph, one chain": [
    s.record({ next: s.uint, text: s.string }),
    (i) => ({ next: Math.min(i + 1, lastItem), text: text(i, 60) }),
  ],
  "kept fields": [s.record({}), () => undefined],
  "records of text": [s.record({ a: s.string }), (i) => ({ a: text(i, 50) })],
  "compiled records": [
    compile(s.record({ name: s.string })),
    (i) => ({ name: `${i}`.padEnd(16) }),
  ],
  "compiled strings": [compile(s.nullable(s.string)), (i) => `${i}`.padEnd(16)],
  "compiled unions": [
    compile(s.union({ a: s.string })),
    (i) => ({ kind: "a", value: `${i}`.padEnd(16) }),
  ],
};

/** A record with one element that its schema lacks, too long to be copied onto the heap. */
const KEPT = Uint8Array.of(2, 68, 1, 2, 65, ...new Uint8Array(65));

/** Built item by item, off the heap. It gives undefined if it would be too long. */
function bodyOf(
  schema: s.Schema<unknown, never>,
  make: (i: number) => unknown,
  count: number,
) {
  const body = new Uint8Array(MAX_BYTES);
  const encoder = new TextEncoder();
  const List = s.array(schema);
  let at = 0;
  lastItem = count - 1;
  for (let i = 0; i < count; i++) {
    const value = make(i) as never;
    const item = isJson
      ? encoder.encode(
        (i ? "," : "[") +
          JSON.stringify(
            value === undefined ? {} : unwrap(toJson(schema, value)),
          ),
      )
      : value === undefined
      ? schema === KINDS["kept fields"]![0] ? KEPT : Uint8Array.of(2, 1, 0)
      : unwrap(s.encode(List, [value])).subarray(1);
    if (at + item.length > MAX_BYTES - 9) return;
    body.set(item, at);
    at += item.length;
  }
  const items = body.subarray(0, at);
  return concat(
    isJson
      ? [items, encoder.encode("]")]
      : [Uint8Array.from(plainVarint(BigInt(count))), items],
  );
}

function heapMiB() {
  liveMemory();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const held: Record<string, number> = {};
for (const [name, [schema, make]] of Object.entries(KINDS)) {
  const before = heapMiB();
  const input = name.startsWith("graph")
    ? s.graph<object>((ref) => s.record({ next: ref, text: s.string }))
    : s.array(schema);
  const serve = handler(prepare({ input }), (value) => {
    held[name] = Math.round(heapMiB() - before);
    if (Object.keys(value).length === 0) throw new Error("Items are missing");
  }, { json: true, keepUnknown: true });
  const headers = { "content-type": isJson ? "application/json" : MEDIA_TYPE };
  // Each item costs a whole number of elements, which is found by trying.
  for (let cost = 1; !(name in held); cost += Math.ceil(cost / 8)) {
    const body = bodyOf(schema, make, Math.floor((2 ** 18 - 2) / cost));
    const response = body &&
      await serve(
        new Request("http://localhost/", { method: "POST", headers, body }),
      );
    if (response && ![204, 413].includes(response.status)) {
      throw new Error(await response.text());
    }
  }
}
console.log(JSON.stringify(held));
