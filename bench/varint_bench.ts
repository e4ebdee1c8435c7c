// The varint core, for `deno bench`. It needs nothing installed.

import { unwrap } from "../mod.ts";
import {
  decodeVarint,
  encodeVarintInto,
  MAX_VARINT_SIZE,
  varintSize,
} from "../src/vector/varint.ts";
import { times, uint64OfWidth } from "./data/random.ts";

/** One call is too short for the clock, so each case takes a batch. */
const BATCH = 1000;

for (let width = 1; width <= MAX_VARINT_SIZE; width++) {
  const bigints = times(BATCH, () => uint64OfWidth(width));
  const label = `${BATCH} varints of width ${width}`;
  addCases(label, "bigint", bigints, width);
  // No number is exact at the last width.
  if (width < MAX_VARINT_SIZE) {
    addCases(label, "number", bigints.map(Number), width);
  }
}

function addCases(
  label: string,
  integers: "bigint" | "number",
  values: (bigint | number)[],
  width: number,
): void {
  const bytes = new Uint8Array(BATCH * width);
  const options = { integers };
  const tasks = {
    encode() {
      let end = 0;
      for (const value of values) {
        end = unwrap(encodeVarintInto(value, bytes, end));
      }
      return end;
    },
    decode() {
      let end = 0;
      for (let i = 0; i < BATCH; i++) {
        end = unwrap(decodeVarint(bytes, end, options)).end;
      }
      return end;
    },
    size() {
      let total = 0;
      for (const value of values) total += unwrap(varintSize(value));
      return total;
    },
  };
  tasks.encode();
  for (const [task, run] of Object.entries(tasks)) {
    Deno.bench(`${task} ${integers}s, width ${width}`, {
      group: `${task} ${label}`,
      baseline: integers === "bigint",
    }, () => {
      if (run() !== bytes.length) throw new Error("The size is wrong");
    });
  }
}
