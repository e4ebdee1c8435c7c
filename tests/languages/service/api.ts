// A service with every part of the protocol, and its server in TypeScript. main.go has the same in Go.

import * as s from "@nir3x/variantvector/schema";
import { serve, service } from "@nir3x/variantvector/service";
import { describe, fromDescription } from "@nir3x/variantvector/reflect";
import { unwrap } from "../../../mod.ts";
import { Everything } from "../../support/every_kind.ts";

/** Without its hooks, which do not run in Go. */
export const AnyKind = unwrap(fromDescription(describe({ Everything })))
  .Everything as s.Schema<unknown, unknown>;

export const Note = s.record({
  id: s.u64,
  text: s.constrain(s.string, { maxLength: 9 }),
});
const Control = s.record({ control: s.string });

export const api = service({
  get: {
    method: "GET",
    input: s.record({ id: s.uint, padding: s.optional(s.string) }),
    output: Note,
    errors: {
      notFound: { status: 404, doc: "No note has this id." },
      gone: { status: 410, data: s.record({ since: s.date("compact") }) },
    },
  },
  ping: {},
  $open: { method: "GET", output: s.uint },
  cached: { method: "GET", input: Control, output: s.bool },
  take: { input: AnyKind },
  echo: { input: Note, output: Note },
  stored: { output: Note },
  patch: { input: s.partial(s.record({ nick: s.optional(s.string) })) },
  small: {
    input: s.array(s.string),
    output: s.uint,
    maxBytes: 32,
    maxElements: 4,
  },
  large: { input: s.uint, output: s.bytes, maxBytes: 9_000_000 },
  upload: { input: s.bytes, output: s.uint, maxBytes: 9_000_000 },
  watch: {
    method: "GET",
    input: s.record({
      count: s.uint,
      last: s.enumOf(["end", "fail", "crash", "misfit", "quiet", "hang"]),
    }),
    stream: Note,
    errors: { gone: { status: 409, data: s.uint } },
  },
  me: service({
    name: { output: s.string },
    cached: { method: "GET", input: Control, output: s.bool },
    watch: { stream: s.string },
    free: { guard: null, output: s.bool },
  }, { guard: "user" }),
}, { errors: { unauthorized: { status: 401 } } });

const sleep = (ms: number) => new Promise((later) => setTimeout(later, ms));

function cached(
  { control }: { control: string },
  { headers }: { headers: Headers },
) {
  if (control) headers.set("cache-control", control);
  if (control.includes("immutable")) headers.set("set-cookie", "id=1");
  headers.set("cdn-cache-control", "max-age=9");
  headers.set("etag", '"one"');
  return true;
}

let open = 0;

export const serverOf = (json: boolean) =>
  serve(api, {
    prefix: "/api/",
    json,
    context: () => ({}),
    onError() {},
    guards: {
      user({ request, headers, allow, fail }) {
        headers.set("x-guard", "ran");
        const name = request.headers.get("authorization");
        if (name === "crash") throw new Error("secret");
        return name
          ? allow(name === "nothing" ? "" : name)
          : fail("unauthorized");
      },
    },
  }, {
    get({ id }, { fail, headers }) {
      headers.set("x-route", "ran");
      if (id === 0) return fail("notFound");
      if (id === 2) return fail("gone", { since: new Date(5) });
      if (id === 3) throw new Error("secret");
      if (id === 4) return fail("undeclared" as "notFound");
      return { id: 2n ** 64n - 1n, text: id === 5 ? "far too long" : "чай" };
    },
    ping() {},
    $open: () => open,
    cached,
    take() {},
    echo: (note) => note,
    stored: () => unwrap(s.fromVector(Note, [1, "a", "secret"])),
    patch() {},
    small: (items) => items.length,
    large: (size) => new Uint8Array(size),
    upload: (bytes) => bytes.length,
    async *watch({ count, last }, { fail, signal }) {
      for (let id = 0n; id < count; id++) yield { id, text: "a" };
      if (last === "fail") return fail("gone", 7);
      if (last === "crash") throw new Error("secret");
      if (last === "misfit") yield { id: 0n, text: "far too long" };
      if (last === "quiet") await sleep(5400);
      if (last !== "hang") return;
      open++;
      await new Promise((left) => signal.addEventListener("abort", left));
      open--;
    },
    me: {
      name: (_, { context }) => context,
      cached,
      async *watch(_, { context }) {
        yield context;
      },
      free: () => true,
    },
  });
