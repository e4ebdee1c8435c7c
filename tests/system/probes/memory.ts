// Prints how many bytes the named scenario leaves in use.

import { pack, unpack, unwrap } from "../../../mod.ts";
import { liveMemory } from "../../support/live_memory.ts";

function keepOneString() {
  const words = Array.from(
    { length: 32_768 },
    (_, i) => `${i}`.padEnd(30, "é"),
  );
  return unwrap(unpack(unwrap(pack(words))))[1000];
}

const scenarios: Record<string, () => unknown> = {
  "hundred strings": () => Array.from({ length: 100 }, keepOneString),
  "huge message": () => pack(["é".repeat(32 << 20)]).ok,
  "control": () => new Uint8Array(8 << 20).fill(1),
};

keepOneString();
const before = liveMemory();
const kept = await scenarios[Deno.args[0]!]!();
console.log(kept && liveMemory() - before);
Object.assign(globalThis, { kept });
