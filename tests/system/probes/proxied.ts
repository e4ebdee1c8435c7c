// A service for the tests behind a proxy, and of streams that never wait.

import { handler } from "../../../src/edge/mod.ts";
import * as s from "../../../src/schema/mod.ts";
import { serve, service } from "../../../src/service/mod.ts";

export const proxied = service({
  whoAmI: { method: "GET", input: s.string, output: s.string },
  mine: { guard: "user", method: "GET", output: s.string },
  upload: { input: s.bytes },
  guarded: { guard: "user", input: s.bytes },
  tiny: { input: s.bytes, maxBytes: 9 },
  nothing: {},
  ticks: { stream: s.uint },
  tick: {},
  countDown: { input: s.uint, stream: s.uint },
  left: { output: s.uint },
}, { errors: { unauthorized: { status: 401 }, busy: { status: 429 } } });

let ticks = 0;
let left = 0;

const handle = serve(proxied, {
  context({ request, fail }) {
    const user = request.headers.get("authorization") ?? "";
    return user === "banned" ? fail("unauthorized") : user;
  },
  guards: {
    user: ({ context, allow, fail }) =>
      context ? allow(context) : fail("unauthorized"),
  },
}, {
  whoAmI(control, { context, headers, fail }) {
    headers.set("cache-control", control);
    headers.set("x-accel-expires", "60");
    return context === "hasty" ? fail("busy") : context;
  },
  mine: (
    _,
    { context, headers },
  ) => (headers.set("cache-control", "public, max-age=60"), context),
  upload() {},
  guarded() {},
  tiny() {},
  nothing() {},
  // Each item waits until the client has seen the last, so a proxy that holds one back stalls it.
  async *ticks(_, { signal }) {
    for (
      let next = ticks = 0;
      !signal.aborted;
      await new Promise((later) => setTimeout(later, 10))
    ) {
      if (next === ticks) yield next++;
    }
  },
  tick: () => void ticks++,
  async *countDown(from) {
    for (left = from; left > 0;) yield left--;
  },
  left: () => left,
});

const single = handler({ input: s.string }, () => {});

const profile = handler(
  { method: "GET", output: s.string },
  (_, request) => request.headers.get("authorization")!,
);
const handlers: Record<string, typeof single> = {
  "/single": single,
  "/profile": profile,
};

export default {
  fetch: (request: Request) =>
    (handlers[new URL(request.url).pathname] ?? handle)(request),
};
