// Times a bare Set of the keys that are posted, and then our decoders with the clock stopped.

import { unwrap } from "../../../mod.ts";
import { handler } from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";

import { KEYS } from "../../support/crowded_keys.ts";

const clock = performance.now.bind(performance);
performance.now = () => 0;

async function bestTime(run: () => unknown): Promise<number> {
  let best = Infinity;
  for (let trial = 0; trial < 8; trial++) {
    const start = clock();
    for (let i = 0; i < 10; i++) await run();
    best = Math.min(best, clock() - start);
  }
  // workerd's clock counts whole milliseconds.
  return Math.max(best, 1);
}

const takeDict = handler({ input: s.dict(s.uint) }, () => {}, { json: true });

export default {
  async fetch(request: Request): Promise<Response> {
    const key = KEYS[new URL(request.url).pathname.slice(1)]!;
    const bytes = new Uint8Array(await request.arrayBuffer());
    const keys = unwrap(s.decode(s.array(key), bytes));
    const body = `{${keys.map((key) => `"${key}":1`)}}`;
    const headers = { "content-type": "application/json" };
    const post = () =>
      takeDict(new Request(request.url, { method: "POST", headers, body }));
    const verdict = s.decode(s.set(key), bytes);

    // What our code puts into tables of its own shows whether they could crowd.
    const { add } = Set.prototype;
    let added = 0;
    Set.prototype.add = function (value) {
      added++;
      return add.call(this, value);
    };
    const dictStatus = (await post()).status;
    Set.prototype.add = add;

    return Response.json({
      bare: await bestTime(() => new Set(keys)),
      refusedAt: verdict.ok ? null : verdict.error.path[0],
      dictStatus,
      isDictInSet: added >= keys.length,
    });
  },
};
