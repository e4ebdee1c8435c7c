// A flat message as a Go agent sends it, with an opcode, casts and a tail. A schema reads it, and so
// does `unpack` with the same checks written by hand.

import { pack, unpack, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";

const Message = s.record({
  version: s.uint,
  body: s.rest(s.coded("type", {
    login: [1, s.record({ user: s.string, token: s.bytes })],
    metrics: [
      2,
      s.record({
        host: s.string,
        at: s.date("milliseconds"),
        drift: s.int("cast"),
        values: s.rest(s.dict(s.float("bits"))),
      }),
    ],
  })),
});

const word = new DataView(new ArrayBuffer(8));

const METRICS = ["cpu", "mem", "disk", "load", "rx", "tx", "temp", "swap"];

function metrics(count: number, i: number): Uint8Array {
  const pairs = METRICS.slice(0, count).flatMap((name, j) => {
    word.setFloat64(0, (i + 1) / (j + 3.3));
    return [name, word.getBigUint64(0)];
  });
  const drift = BigInt.asUintN(64, BigInt(i - 50));
  return unwrap(
    pack([1, 2, `host-${i}`, 1_700_000_000_000 + i, drift, ...pairs]),
  );
}

export const flatMessages = [1, 3, 8].map((count) => ({
  name: `${count} in the tail`,
  messages: Array.from({ length: 100 }, (_, i) => metrics(count, i)),
}));

export function bySchema(bytes: Uint8Array): unknown {
  const result = s.decode(Message, bytes);
  return result.ok ? result.value : undefined;
}

export function byHand(bytes: Uint8Array): unknown {
  const result = unpack(bytes);
  if (!result.ok) return;
  const vector = result.value;
  const [version, code, first, second, third] = vector;
  if (
    typeof version !== "bigint" || version > Number.MAX_SAFE_INTEGER ||
    typeof first !== "string"
  ) return;
  if (code === 1n && second instanceof Uint8Array) {
    return {
      version: Number(version),
      body: { type: "login", user: first, token: second },
    };
  }
  if (
    code !== 2n || typeof second !== "bigint" || typeof third !== "bigint" ||
    vector.length % 2 === 0
  ) return;
  const at = new Date(Number(BigInt.asIntN(64, second)));
  const drift = Number(BigInt.asIntN(64, third));
  if (Number.isNaN(at.getTime()) || !Number.isSafeInteger(drift)) return;
  const values: Record<string, number> = {};
  for (let i = 5; i < vector.length; i += 2) {
    const [name, bits] = [vector[i], vector[i + 1]];
    if (
      typeof name !== "string" || typeof bits !== "bigint" || name in values
    ) return;
    word.setBigUint64(0, bits);
    values[name] = word.getFloat64(0);
  }
  return {
    version: Number(version),
    body: { type: "metrics", host: first, at, drift, values },
  };
}
