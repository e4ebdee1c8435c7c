// Decodes a body that fills both default limits, and prints the MiB in use.
// The argument names the kind of element; "views" are bytes under `copy: false`.

import { pack, unwrap } from "../../../mod.ts";
import { unpackBody } from "../../../src/stream/mod.ts";
import { liveMemory } from "../../support/live_memory.ts";

const kind = Deno.args[0]!;
const element = {
  bytes: new Uint8Array(29),
  views: new Uint8Array(29),
  // One character outside Latin-1 doubles the memory of the whole string.
  strings: "€" + "x".repeat(26),
  integers: 2n ** 64n - 1n,
}[kind]!;
// A copy weighs as much as three elements.
const count = kind === "bytes" ? Math.floor(2 ** 18 / 3) : 2 ** 18;
const body = new Blob([unwrap(pack(Array(count).fill(element)))]);

const before = liveMemory();
const vector = unwrap(await unpackBody(body, { copy: kind !== "views" }));
console.log((liveMemory() - before) / 2 ** 20);
if (vector.length !== count) throw new Error("Elements are missing");
