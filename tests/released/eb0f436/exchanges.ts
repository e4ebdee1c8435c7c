// Requests to a service with groups and guards, and calls of its clients. protocol.json has what went over the wire.

import {
  client,
  type ClientOptions,
  jsonClient,
  serve,
} from "@nir3x/variantvector/service";
import type { Recorded } from "../93b3d39/exchanges.ts";
import { type Ring, subjects } from "./schemas.ts";

const { club } = subjects;

export const handle = serve(club, {
  prefix: "/api/",
  onError() {},
  guards: {
    user({ request, route, headers, allow, fail }) {
      headers.set("x-route", route);
      const name = request.headers.get("authorization");
      return name ? allow(name === "nobody" ? "" : name) : fail("unauthorized");
    },
  },
}, {
  ping() {},
  me(_, { context, headers }) {
    headers.set("cache-control", "public, max-age=60");
    headers.set("etag", '"one"');
    return { name: context };
  },
  rings: {
    turn: (ring, { fail }) => ring.next === ring ? fail("full", 1) : ring.next,
    async *watch(count, { context }) {
      for (let i = 0; i < count; i++) yield await Promise.resolve(context);
    },
    count: () => 2,
  },
});

const ROOT = { authorization: "root" };
const JSON_TYPE = { "content-type": "application/json" };

/** What no client of ours sends. */
// deno-fmt-ignore
export const REQUESTS: Record<string, Recorded> = {
  current: { line: "GET me?m=", headers: { ...ROOT, "if-none-match": 'W/"one"' }, body: "" },
  currentForStranger: { line: "GET me?m=", headers: { "if-none-match": '"one"' }, body: "" },
  group: { line: "POST rings", headers: { ...ROOT, ...JSON_TYPE }, body: "" },
  dotted: { line: "POST rings.count", headers: { ...ROOT, ...JSON_TYPE }, body: "" },
  guardBeforeBody: { line: "POST rings/turn", headers: JSON_TYPE, body: "[" },
  routeLimit: { line: "POST rings/turn", headers: { ...ROOT, ...JSON_TYPE }, body: `[{"name":"${"a".repeat(32)}","next":0}]` },
  pastTheTable: { line: "POST rings/turn", headers: { ...ROOT, ...JSON_TYPE }, body: '[{"name":"","next":1}]' },
};

function ringOf(...names: string[]): Ring {
  const nodes = names.map((name) => ({ name } as Ring));
  nodes.forEach((node, i) => node.next = nodes[(i + 1) % nodes.length]!);
  return nodes[0]!;
}

type Api = ReturnType<typeof client<typeof club>>;

const asRoot = { headers: ROOT };

const CALLS: Record<string, (api: Api) => unknown> = {
  guarded: (api) => api.me(undefined, asRoot),
  refused: (api) => api.me(),
  guardGivesNothing: (api) =>
    api.me(undefined, { headers: { authorization: "nobody" } }),
  unguarded: (api) => api.rings.count(),
  graph: (api) => api.rings.turn(ringOf("a", "b"), asRoot),
  groupError: (api) => api.rings.turn(ringOf("a"), asRoot),
  stream: (api) => api.rings.watch(2, asRoot),
  refusedStream: (api) => api.rings.watch(2),
};

export const CALL_NAMES = Object.keys(CALLS).flatMap((name) =>
  ["binary", "json"].map((form) => `${form} ${name}`)
);

/** The results of a call, as JSON and without the wording of their messages. */
export async function resultsOf(name: string, options: ClientOptions) {
  const [form, call] = name.split(" ");
  const clientOf = form === "json" ? jsonClient : client;
  const api = clientOf(club, "http://localhost/api/", options);
  const given = await CALLS[call!]!(api) as AsyncIterable<unknown>;
  const results = [];
  for await (const result of Symbol.asyncIterator in given ? given : [given]) {
    results.push(result);
  }
  return JSON.parse(JSON.stringify(
    results,
    (key, value) =>
      key === "message" || key === "detail"
        ? typeof value
        : key === "next"
        ? value.name
        : value,
  ));
}
