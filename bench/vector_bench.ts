// pack and unpack beside msgpackr. compare.ts has the full comparison.

import { deepStrictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import * as msgpackr from "msgpackr";
import { pack, unpack, unwrap } from "../mod.ts";
import { sink } from "./measure.ts";
import { rows } from "./rows.ts";

function bench<T>(
  group: string,
  name: string,
  inputs: T[],
  run: (input: T) => unknown,
) {
  let next = 0;
  Deno.bench(name, { group, baseline: name === "variantvector" }, () => {
    sink.value = run(inputs[next++ % inputs.length]!);
  });
}

for (const { name, messages, integers } of rows) {
  const options = { integers };
  const ours = messages.map((message) => Buffer.from(unwrap(pack(message))));
  const theirs = messages.map((message) => Buffer.from(msgpackr.pack(message)));
  deepStrictEqual(
    unwrap(pack(msgpackr.unpack(theirs[0]!))),
    new Uint8Array(ours[0]!),
  );

  bench(
    `unpack ${name}`,
    "variantvector",
    ours,
    (bytes) => unpack(bytes, options),
  );
  bench(
    `unpack ${name}`,
    "msgpackr",
    theirs,
    (bytes) => msgpackr.unpack(bytes),
  );
  bench(`pack ${name}`, "variantvector", messages, pack);
  bench(
    `pack ${name}`,
    "msgpackr",
    messages,
    (message) => msgpackr.pack(message),
  );
}
