// A fallback is kept as bytes and decoded for each use, so that no two results share an object.
// Two bytes on the wire stand for all of it, so each copy is charged to the message's limits.

import { Reader } from "../wire/reader.ts";
import { Decoding, FAILED, OWN_BYTES } from "./decoding.ts";
import { runOnRead } from "./hooks.ts";
import type { Node } from "./node.ts";

/** Bytes of a fallback that cost as much memory as one element may. */
const BYTES_PER_WEIGHT = 32;

interface Copy {
  /** A fresh value of the fallback, or `FAILED`. */
  value: unknown;
  /** How many elements its memory counts for. */
  cost: number;
  problem?: string;
}

/** The step that gives a copy of a fallback, which is a message of `inner`. */
export function fallbackReader(
  inner: Node,
  fallback: () => Uint8Array,
): (decoding: Decoding) => unknown {
  /** A primitive can be shared, so it is decoded once and costs nothing. */
  let primitive: Copy | undefined;

  function copy(maxWeight: number): Copy {
    if (primitive) return primitive;
    const bytes = fallback();
    const reader = new Reader(bytes, { ...OWN_BYTES, copy: true, maxWeight });
    const decoding = new Decoding(reader);
    const value = decoding.weigh(bytes.length / BYTES_PER_WEIGHT | 0)
      ? decoding.message(inner)
      : FAILED;
    const cost = decoding.elements + decoding.weight;
    if (value === FAILED) {
      return { value, cost, problem: decoding.failure().error.message };
    }
    return Object(value) === value
      ? { value, cost }
      : primitive = { value, cost: 0 };
  }

  return (outer) => {
    const room = outer.settings.maxWeight - outer.weight - outer.elements;
    // Copying may run hooks, so it counts as one.
    const { value, cost, problem } = runOnRead(outer, copy, room);
    if ((cost > 0 || value === FAILED) && !outer.weigh(cost)) return FAILED;
    if (value === FAILED) throw new Error(problem);
    return value;
  };
}
