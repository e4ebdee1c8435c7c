import { compile } from "@nir3x/variantvector/compile";
import * as s from "@nir3x/variantvector/schema";
import {
  type Client,
  client,
  type ClientOptions,
  type Failure,
  type Implementation,
  jsonClient,
  openApi,
  serve,
  type ServeOptions,
  type Service,
  service,
} from "@nir3x/variantvector/service";

const Id = s.record({ id: s.u64 });
const reads = {
  get: {
    method: "GET",
    input: Id,
    output: s.string,
    errors: { notFound: { status: 404 } },
  },
} as const;

export const shop = compile(service({
  ...reads,
  place: {
    input: Id,
    errors: { outOfStock: { status: 409, data: s.record({ left: s.uint }) } },
  },
  watch: { stream: s.enumOf(["packed"]) },
}, { errors: { unauthorized: { status: 401 } } }));

export const larger = service({ ...shop.routes, ping: {} }, {
  errors: shop.errors,
});

type Context = { user: string };

export const routes: Implementation<typeof shop, Context> = {
  get: ({ id }, { fail, context }) =>
    id ? `a ${context.user}` : fail("notFound"),
  place: (_, { fail }): Failure => fail("outOfStock", { left: 0 }),
  async *watch(_, { fail, signal }) {
    yield "packed";
    if (signal.aborted) return fail("unauthorized");
  },
};

export const get: Implementation<typeof shop, Context, Request>["get"] =
  routes.get;

export const shared: ServeOptions<typeof shop, Context> = {
  prefix: "/api/",
  onError: console.error,
  context: () => ({ user: "root" }),
};
export const anyOptions: ServeOptions = { cors: "*", timeout: 5 };

// Code that takes any service.
export const all: Service[] = [shop, larger];
export const mark: 1 = shop["~service"];
export const getRoutesOf = (definition: Service): string[] =>
  Object.entries(definition.routes)
    .filter(([, route]) => route.method === "GET" && route.input && !route.doc)
    .map(([name]) => name);
export const rebuilt = (definition: Service): Service =>
  service(definition.routes, { errors: definition.errors });
export const wrap = <R extends Service["routes"]>(routes: R) => service(routes);
export const connect = <S extends Service>(
  definition: S,
  options: ClientOptions,
): Client<S> => client(definition, "http://localhost/api/", options);
export const host = <S extends Service>(
  definition: S,
  functions: Implementation<S>,
) => serve(definition, {}, functions);
export const hostWith = <S extends Service>(
  definition: S,
  functions: Implementation<S, Context>,
) => serve(definition, { context: () => ({ user: "" }) }, functions);
export const namesOf = <S extends Service>(api: Client<S>) =>
  Object.keys(api) as (keyof S["routes"])[];
export const callAny = (api: Client<Service>, name: string) => api[name]?.();

export const withEnvironment = serve(shop, {
  context: async ({ request, fail }, env: { users: Map<string, Context> }) =>
    await Promise.resolve(env.users.get(request.url)) ?? fail("unauthorized"),
}, routes);

export const explicit = serve<typeof shop, Context, Request, [], "context">(
  shop,
  shared,
  routes,
);

// A test of one route, with no server.
export const directly = () =>
  routes.get({ id: 1n }, {
    request: new Request("http://localhost/"),
    context: { user: "" },
    fail: () => ({ "~failure": true }),
    signal: new AbortController().signal,
    headers: new Headers(),
  });

export async function run(): Promise<string> {
  const handle = serve(shop, { ...shared, context: shared.context! }, routes);
  const options: ClientOptions = {
    headers: () => ({ authorization: "a" }),
    fetch: (url, init) => handle(new Request(url, init)),
  };
  const api = connect(shop, options);
  const readable: typeof api = jsonClient(shop, "http://a/api", options);
  const [found, placed] = [
    await api.get({ id: 1n }),
    await api.place({ id: 1n }),
  ];
  const lines: unknown[] = [found.ok && found.value];
  if (!placed.ok && placed.error.kind === "outOfStock") {
    lines.push(
      `${placed.error.status satisfies 409} ${placed.error.data.left}`,
    );
  }
  for await (const event of readable.watch()) {
    lines.push(event.ok && event.value satisfies "packed");
  }
  const missing = await readable.get({ id: 0n });
  const ping = await host(service({ ping: {} }), { ping() {} })(
    new Request("http://localhost/ping", {
      method: "POST",
      headers: { "content-type": "application/json" },
    }),
  );
  return [
    ...lines,
    !missing.ok && missing.error.kind,
    openApi(shop, { title: "Shop", version: "1" }).openapi,
    namesOf(api),
    ping.status,
  ].join("|");
}
