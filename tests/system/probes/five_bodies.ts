// Holds the values of five costly bodies at once, and prints the MiB that they take in all.

import { pack, unwrap } from "../../../mod.ts";
import { decodeBody } from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";
import { liveMemory } from "../../support/live_memory.ts";

const Event = s.coded("type", { ping: [0, s.record({})] }, {
  unknown: "other",
});

/** The value of the longest unknown case of empty bytes that the limits let in. */
async function costliest() {
  for (let count = 2 ** 18 - 1;; count -= 2 ** 12) {
    const body = unwrap(pack([1, ...Array(count).fill(new Uint8Array(0))]));
    const read = await decodeBody(
      Event,
      new Request("http://localhost/", { method: "POST", body }),
    );
    if (read.ok) return read.value;
    if (read.error.kind !== "limit-exceeded") {
      throw new Error(read.error.message);
    }
  }
}

const before = liveMemory();
const values = await Promise.all(Array.from({ length: 5 }, costliest));
console.log(values.length && (liveMemory() - before) / 2 ** 20);
