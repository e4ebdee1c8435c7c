import { compile } from "@nir3x/variantvector/compile";
import * as s from "@nir3x/variantvector/schema";
import {
  type Allow,
  client,
  type Implementation,
  openApi,
  serve,
  type ServeOptions,
  type Service,
  service,
} from "@nir3x/variantvector/service";

interface User {
  name: string;
  isAdmin: boolean;
}
type Context = { user: User | undefined };
declare function userOf(request: Request): Promise<User | undefined>;

export const issues = service({
  list: { method: "GET", input: s.uint, output: s.array(s.string) },
  create: {
    guard: "user",
    input: s.string,
    output: s.enumOf(["made"]),
    maxBytes: 9,
  },
  watch: { guard: "user", stream: s.string },
}, { errors: { notFound: { status: 404 } } });

export const admin = service({
  ban: {
    input: s.record({ id: s.uint }),
    errors: { forbidden: { status: 403 } },
  },
  status: { guard: null, output: s.bool },
  own: { guard: "user" },
  inherits: { guard: undefined },
}, { guard: "admin" });

export const tracker = compile(service({ ping: {}, issues, admin }, {
  errors: { unauthorized: { status: 401 }, forbidden: { status: 403 } },
}));

export const issueRoutes: Implementation<
  typeof issues,
  Context,
  Request,
  { user: User }
> = {
  list: (_, { context, fail }) => context.user ? [] : fail("notFound"),
  create: (_, { context }) => (context.name.length, "made"),
  async *watch(_, { context }) {
    yield context.name;
  },
};

export const handle = serve(tracker, {
  context: async (
    { request, route, headers },
  ) => (headers.set("x-route", route), { user: await userOf(request) }),
  guards: {
    user: ({ context, allow, fail }) =>
      context.user ? allow(context.user) : fail("unauthorized"),
    admin: async ({ context, allow, fail }) =>
      await context.user?.isAdmin ? allow({ level: 1 }) : fail("forbidden"),
  },
  onCall: (
    { route, status, error, context, milliseconds },
  ) => [
    route.length,
    status + milliseconds,
    error?.length,
    context?.user?.name,
  ],
}, {
  ping: (_, { context }) => void context.user?.name,
  issues: issueRoutes,
  admin: {
    ban: ({ id }, { context, fail }) =>
      id > context.level ? fail("unauthorized") : undefined,
    status: (_, { context }) => !context.user,
    own: (_, { context }) => void context.isAdmin,
    inherits: (_, { context }) => void context.level,
  },
});

export const mixed = serve(service({ issues, admin }), {
  context: () => ({ user: undefined }),
  guards: {
    user: ({ request, allow }) => allow({ name: request.url, isAdmin: true }),
    admin: ({ allow }) => allow(1),
  },
}, {
  issues: issueRoutes,
  admin: {
    ban: (_, { context }) => void context.toFixed(),
    status: () => true,
    own() {},
    inherits() {},
  },
});

// Guards need no context, and get the platform's arguments.
export const alone = serve(
  service({ a: { output: s.uint }, issues }, { guard: "user" }),
  {
    guards: {
      user: (
        { context, allow },
        env: { user: User },
      ) => (context satisfies undefined, allow(env.user)),
    },
  },
  {
    a: (_, { context }) => context.name.length,
    issues: { ...issueRoutes, list: (_, { context }) => [context.name] },
  },
);
export const answered = alone(new Request(""), {
  user: { name: "", isAdmin: false },
});

export const spread = service({ ...admin.routes });
export const kept: ["admin", null, "user", "admin"] = [
  spread.routes.ban.guard,
  spread.routes.status.guard,
  spread.routes.own.guard,
  spread.routes.inherits.guard,
];

export const plain: Service = tracker;
export const document = openApi(tracker, { title: "", version: "" });
export const api = client(tracker, "/api/", { timeout: 10_000 });

export async function explain(): Promise<string | undefined> {
  for await (const item of api.issues.watch(undefined, { timeout: 1 })) {
    if (item.ok) return item.value;
  }
  const result = await api.issues.create("a");
  if (result.ok) return result.value satisfies "made";
  const { error } = result;
  if (error.kind === "notFound" || error.kind === "unauthorized") {
    return error.retryAfter;
  }
}

const context = (): Context => ({ user: undefined });
export const user = ({ allow }: { allow: Allow }) =>
  allow({ name: "", isAdmin: false });
export const options: ServeOptions<
  typeof issues,
  Context,
  Request,
  [],
  { user: User }
> = { context, guards: { user } };

// deno-fmt-ignore
export const mistakes = () => [
  // @ts-expect-error: there are no guards.
  serve(issues, { context }, issueRoutes),
  // @ts-expect-error: a guard is missing, though no route reads its context.
  serve(service({ admin }), { guards: { user } }, { admin: { ban() {}, status: () => true, own() {}, inherits() {} } }),
  // @ts-expect-error: the guard gives something else than its routes need.
  serve(issues, { context, guards: { user: ({ allow }) => allow(1) } }, issueRoutes),
  // @ts-expect-error: only allow lets a caller in.
  serve(issues, { context, guards: { user: () => ({ name: "", isAdmin: false }) } }, issueRoutes),
  // @ts-expect-error: a guard has only the outer service's errors.
  serve(service({ issues }), { context, guards: { user: ({ allow, fail }) => Date.now() ? user({ allow }) : fail("notFound") } }, { issues: issueRoutes }),
  // @ts-expect-error: a route of the group is missing.
  serve(service({ issues }), { context, guards: { user } }, { issues: { list: issueRoutes.list } }),
  // @ts-expect-error: the error is another group's.
  serve(service({ issues, ping: {} }), { context, guards: { user } }, { issues: issueRoutes, ping: (_, { fail }) => fail("notFound") }),
  // @ts-expect-error: a route is only in its group.
  api.create("a"),
  // @ts-expect-error: a service has no such option.
  service({}, { gaurd: "user" }),
  // @ts-expect-error: only a route can have no guard.
  service({}, { guard: null }),
  // @ts-expect-error: a route has no such option.
  service({ a: { input: s.uint, gaurd: "user" } }),
];
