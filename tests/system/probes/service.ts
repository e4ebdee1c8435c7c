// A service with one of everything, for the tests on real servers and in browsers.

import * as s from "../../../src/schema/mod.ts";
import { serve, service } from "../../../src/service/mod.ts";

export const lab = service({
  double: { method: "GET", input: s.uint, output: s.uint },
  echo: {
    method: "GET",
    input: s.record({ text: s.string, id: s.optional(s.u64) }),
    output: s.string,
  },
  cached: { method: "GET", output: s.uint },
  nothing: {},
  busy: { errors: { busy: { status: 429, data: s.record({ left: s.u64 }) } } },
  crash: { input: s.bool, output: s.uint },
  count: {
    method: "GET",
    input: s.uint,
    stream: s.uint,
    errors: { tooFar: { status: 416, data: s.uint } },
  },
  quiet: { stream: s.uint },
  flood: { stream: s.bytes },
  state: { output: s.dict(s.uint) },
}, { errors: { unauthorized: { status: 401 } } });

const state: Record<string, number> = {};
const note = (name: string, step = 1) =>
  state[name] = (state[name] ?? 0) + step;

export const labAt = (cors: string[] | "*") =>
  serve(lab, {
    prefix: "/api",
    cors,
    timeout: 2000,
    onError: () => note("errors"),
    context: (
      { request, fail },
    ) => (note("contexts"),
      request.headers.get("authorization") === "wrong"
        ? fail("unauthorized")
        : "user"),
  }, {
    double: (n) => 2 * n,
    echo: ({ text, id }, { request, context }) =>
      `${request.method} ${context} ${text.length} ${id}`,
    cached: (
      _,
      { headers },
    ) => (headers.set("cache-control", "private, max-age=60"), note("cached")),
    nothing() {},
    busy: (
      _,
      { fail, headers },
    ) => (headers.set("retry-after", "7"), fail("busy", { left: 2n ** 63n })),
    crash(throws, { headers }) {
      headers.set("x-secret", "secret");
      if (throws) throw new Error("secret");
      return -1;
    },
    async *count(n, { fail }) {
      for (let i = 0; i < n; i++) {
        if (i === 3) return fail("tooFar", i);
        yield await Promise.resolve(i);
      }
    },
    async *quiet(_, { signal }) {
      try {
        note("quiet");
        yield 1;
        await new Promise((left) => signal.addEventListener("abort", left));
      } finally {
        note("quiet", -1);
      }
    },
    async *flood() {
      try {
        for (note("flooding"); note("flooded") < 20_000;) {
          yield await Promise.resolve(new Uint8Array(65_536));
        }
      } finally {
        note("flooding", -1);
      }
    },
    state: () => state,
  });

export default { fetch: labAt(["https://app.example"]) };
