import { compile } from "@nir3x/variantvector/compile";
import * as s from "@nir3x/variantvector/schema";
import {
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
}
type Context = { user: User | undefined };

export const issues = service({
  create: { input: s.string, output: s.string, maxBytes: 16, maxElements: 1 },
  list: { guard: null, method: "GET", output: s.array(s.string) },
}, { guard: "user", errors: { taken: { status: 409 } } });

export const tracker = compile(
  service({ ping: {}, issues }, { errors: { unauthorized: { status: 401 } } }),
);

const issueRoutes: Implementation<
  typeof issues,
  Context,
  Request,
  { user: User }
> = {
  create: (title, { context, fail }) =>
    title === "old" ? fail("taken") : `${title} by ${context.name}`,
  list: (_, { context }) => context.user ? [context.user.name] : [],
};

/** A guard for any service, which gives whatever its lookup does. */
export const guardOf =
  <Found>(find: (token: string | null) => Found) =>
  ({ request }: { request: Request }): Found =>
    find(request.headers.get("authorization"));

export const routesOf = <S extends Service>(each: S): string[] =>
  Object.keys(each.routes);

export async function run(): Promise<string> {
  const log: string[] = [];
  const onCall: ServeOptions["onCall"] = ({ route, status, error }) =>
    log.push(`${route} ${status} ${error ?? "ok"}`);
  const userOf = guardOf((name) => name ? { name } : undefined);
  const handle = serve(tracker, {
    context: (call): Context => ({ user: userOf(call) }),
    guards: {
      user: ({ context, fail }) => context.user ?? fail("unauthorized"),
    },
    onCall,
  }, { ping() {}, issues: issueRoutes });

  const api = client(tracker, "http://localhost/", {
    fetch: (url, init) => handle(new Request(url, init)),
    timeout: 10_000,
  });
  const asRoot = { headers: () => ({ authorization: "root" }) };
  const made = await api.issues.create("new", asRoot);
  await api.issues.create("old", asRoot);
  await api.issues.create("a title that is far too long", asRoot);
  await api.issues.create("new");
  const { paths } = openApi(tracker, { title: "Tracker", version: "1" });
  return [
    made.ok && made.value,
    ...log,
    routesOf(tracker),
    Object.keys(paths as object),
  ].join("|");
}
