import { compile } from "@nir3x/variantvector/compile";
import * as s from "@nir3x/variantvector/schema";
import {
  client,
  type Implementation,
  jsonClient,
  openApi,
  serve,
  service,
} from "@nir3x/variantvector/service";

const Id = s.record({ id: s.u64 });

export const shop = compile(service({
  get: {
    method: "GET",
    input: Id,
    output: s.tuple([s.enumOf(["a"]), s.uint]),
    errors: { notFound: { status: 404 } },
  },
  place: {
    input: Id,
    errors: { outOfStock: { status: 409, data: s.record({ left: s.uint }) } },
  },
  watch: { stream: s.enumOf(["packed"]) },
}, { errors: { unauthorized: { status: 401 } } }));

export const routes: Implementation<typeof shop, { user: string }> = {
  get: ({ id }, { fail }) => id ? ["a", 1] : fail("notFound"),
  place: (_, { fail, context }) =>
    context.user ? undefined : fail("outOfStock", { left: 0 }),
  async *watch(_, { fail, signal }) {
    yield "packed";
    if (signal.aborted) return fail("unauthorized");
  },
};

const context = () => ({ user: "" });

// deno-fmt-ignore
export const handlers = [
  serve(shop, { context: async ({ request, fail }, env: { users: Map<string, { user: string }> }) => await Promise.resolve(env.users.get(request.url)) ?? fail("unauthorized") }, {
    ...routes,
    get: async (_, { context, headers }) => (headers.set("a", await Promise.resolve(context.user)), ["a", 1]),
  }),
  // @ts-expect-error: the routes need a context.
  serve(shop, {}, routes),
  // @ts-expect-error: there is no such option.
  serve(shop, { context, prefx: "/" }, routes),
  // @ts-expect-error: a route is missing.
  serve(shop, { context }, { get: routes.get, place: routes.place }),
  // @ts-expect-error: the output is wrong.
  serve(shop, { context }, { ...routes, get: () => ["b", 1] }),
  // @ts-expect-error: another route declares this error.
  serve(shop, { context }, { ...routes, place: (_, { fail }) => fail("notFound") }),
  // @ts-expect-error: the error needs its data.
  serve(shop, { context }, { ...routes, place: (_, { fail }) => fail("outOfStock") }),
  // @ts-expect-error: context has only the service's errors.
  serve(service({}), { context: ({ fail }) => fail("notFound") }, {}),
  // @ts-expect-error: a stream has no headers.
  serve(shop, { context }, { ...routes, watch: (_, { headers }) => headers }),
  // @ts-expect-error: the item is wrong.
  serve(shop, { context }, { ...routes, async *watch() { yield 1; } }),
] as const;

export const api = client(shop, "/");
export const readable: typeof api = jsonClient(shop, "/");
export const { place, watch } = api;
export const document = openApi(shop, { title: "Shop", version: "1" });
export const placing = api.place({ id: 1n });

export async function explain(): Promise<string> {
  for await (const event of api.watch()) {
    if (event.ok) return event.value satisfies "packed";
  }
  const result = await placing;
  if (result.ok) return result.value ?? "";
  const { error } = result;
  // deno-fmt-ignore
  switch (error.kind) {
    case "outOfStock": return `${error.status satisfies 409} ${error.data.left.toFixed()}`;
    case "unauthorized": case "http-status": case "request-failed": case "read-failed": case "unexpected-media-type":
    case "truncated": case "overflow": case "unknown-index": case "limit-exceeded": case "invalid-utf8": case "non-canonical":
    case "trailing-bytes": case "invalid-input": case "unsupported-type": case "out-of-range": case "invalid-string":
    case "buffer-too-small": case "type-mismatch": case "missing-field": case "invalid-value":
      return error.message;
    default: return error satisfies never;
  }
}
