// Prints how many bytes the named scenario leaves in use.

import { pack, unpack, unwrap } from "../../../mod.ts";
import * as s from "../../../src/schema/mod.ts";
import { liveMemory } from "../../support/live_memory.ts";

function keepOneString() {
  const words = Array.from(
    { length: 32_768 },
    (_, i) => `${i}`.padEnd(30, "é"),
  );
  return unwrap(unpack(unwrap(pack(words))))[1000];
}

function keepOneField() {
  const Lines = s.array(s.record({ text: s.string }));
  const lines = Array.from(
    { length: 32_768 },
    (_, i) => ({ text: `${i}`.padEnd(30, "a") }),
  );
  return unwrap(s.decode(Lines, unwrap(s.encode(Lines, lines))))[1000]!.text;
}

const scenarios: Record<string, () => unknown> = {
  "hundred strings": () => Array.from({ length: 100 }, keepOneString),
  "hundred fields": () => Array.from({ length: 100 }, keepOneField),
  "huge message": () => pack(["é".repeat(32 << 20)]).ok,
  "control": () => new Uint8Array(8 << 20).fill(1),
};

keepOneString();
keepOneField();
const before = liveMemory();
const kept = await scenarios[Deno.args[0]!]!();
console.log(kept && liveMemory() - before);
Object.assign(globalThis, { kept });
