// A service with groups and guards, which counts the routes that ran.

import { compile } from "../../../src/compile/mod.ts";
import * as s from "../../../src/schema/mod.ts";
import {
  type Guard,
  type Implementation,
  serve,
  type ServeOptions,
  service,
} from "../../../src/service/mod.ts";

export const issues = service({
  list: { method: "GET", input: s.uint, output: s.array(s.string) },
  read: { guard: "user", method: "GET", input: s.uint, output: s.string },
  watch: { guard: "user", method: "GET", input: s.uint, stream: s.string },
}, { errors: { notFound: { status: 404 }, unauthorized: { status: 401 } } });

export const admin = service({ ban: { input: s.uint } }, { guard: "admin" });

export const tracker = service({
  state: {
    output: s.record({
      runs: s.uint,
      errors: s.uint,
      calls: s.array(s.string),
    }),
  },
  issues,
  admin,
}, {
  errors: { unauthorized: { status: 401 }, forbidden: { status: 403 } },
});

const state = { runs: 0, errors: 0, calls: [] as string[] };

/** What a guard does for each Authorization header. Any other fails. */
const GUARDS: Record<string, (fail: (kind: never) => unknown) => unknown> = {
  "good": () => "ann",
  "later": () => new Promise((later) => setTimeout(later, 5, "ann")),
  "throws": () => {
    throw new Error("secret");
  },
  "rejects": () => Promise.reject(new Error("secret")),
  "hangs": () => new Promise((later) => setTimeout(later, 60_000)),
  "forgets": () => {},
  "nil": () => Promise.resolve(null),
  "false": () => false,
  "zero": () => 0,
  "empty": () => "",
  "ignores-fail": (fail) => (fail("unauthorized" as never), "ann"),
  "undeclared": (fail) => (fail("other" as never), "ann"),
};

/** Of all that the table gives, only a name goes through `allow`. */
const guard: Guard<typeof tracker, string> = ({ request, allow, fail }) => {
  const through = (given: unknown) =>
    given && typeof given === "string" ? allow(given) : given;
  const given = (GUARDS[request.headers.get("authorization")!] ??
    (() => fail("unauthorized")))(fail as never);
  return (given instanceof Promise
    ? given.then(through)
    : through(given)) as never;
};

const options = {
  onError: () => state.errors++,
  onCall: ({ route, error }) =>
    error === "client-left" && state.calls.push(route),
} satisfies ServeOptions;

const issueRoutes: Implementation<
  typeof issues,
  undefined,
  Request,
  { user: string }
> = {
  async list(wait) {
    await new Promise((later) => setTimeout(later, wait));
    return [];
  },
  read: (_, { context }) => (state.runs++, context),
  async *watch(wait, { context }) {
    state.runs++;
    yield context;
    await new Promise((later) => setTimeout(later, wait));
  },
};

const whole = (definition: typeof tracker, prefix: string) =>
  serve(definition, {
    ...options,
    prefix,
    guards: { user: guard, admin: guard },
  }, {
    state: () => state,
    issues: issueRoutes,
    admin: { ban: () => void state.runs++ },
  });

const SERVERS = {
  plain: whole(tracker, "/plain/"),
  compiled: whole(compile(tracker), "/compiled/"),
  alone: serve(issues, {
    ...options,
    prefix: "/alone/issues/",
    guards: { user: guard },
  }, issueRoutes),
};

export default {
  fetch: (request: Request) =>
    (SERVERS[new URL(request.url).pathname.split("/")[1] as "plain"] ??
      SERVERS.plain)(request),
};
