// Uses each way of refusing a body while timers stand still. Vitest and node:test both run it.

import {
  call,
  DecodeStream,
  handler,
  MEDIA_TYPE,
} from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";

const endless = () =>
  new ReadableStream({
    pull: (source) => source.enqueue(Uint8Array.of(1, 9, 9)),
  });

export async function refusals(): Promise<string> {
  const called = await call({}, "/", undefined, {
    fetch: () => new Response(endless(), { status: 503 }),
  });
  const init = {
    method: "POST",
    headers: { "content-type": MEDIA_TYPE },
    body: endless(),
    duplex: "half",
  };
  const { status } = await handler({ input: s.uint }, () => {})(
    new Request("http://localhost/", init),
  );
  const kinds = [];
  for await (const item of endless().pipeThrough(new DecodeStream(s.uint))) {
    kinds.push(!item.ok && item.error.kind);
  }
  return [!called.ok && called.error.kind, status, kinds].join();
}
