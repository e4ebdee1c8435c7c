// Requests to a service, and calls of its clients. protocol.json has what went over the wire.

import {
  client,
  type ClientOptions,
  jsonClient,
  serve,
} from "@nir3x/variantvector/service";
import { fromHex, toHex } from "../../support/hex.ts";
import { subjects } from "./schemas.ts";

const { notes } = subjects;
const BASE = "http://localhost/api/";
const BINARY = "application/vnd.variantvector";
const JSON_TYPE = "application/json";

export const handle = serve(notes, {
  prefix: "/api/",
  cors: ["https://app.example"],
  maxBytes: 99,
  onError() {},
  context: ({ request, fail }) =>
    request.headers.has("x-stranger") ? fail("unauthorized") : "user",
}, {
  get(id, { fail, headers }) {
    if (id !== 7n) return fail("gone", new Date(5));
    headers.set("cache-control", "public, max-age=60");
    return { id, text: "thé" };
  },
  add: ({ text }) => BigInt(text.length),
  clear() {},
  crash: () => -1,
  async *watch(count, { fail }) {
    for (let i = 0; i < count; i++) {
      if (i === 2) return fail("tooMany", i);
      yield await Promise.resolve({ type: "other", count: i } as const);
    }
  },
});

/** A request or a reply. A body that is no text is in hex. */
export interface Recorded {
  line: string;
  headers: Record<string, string>;
  body: string;
}

const isText = (type = "") => /json|text/.test(type);

export async function record(message: Request | Response): Promise<Recorded> {
  const headers: Record<string, string> = {};
  message.headers.forEach((value, name) => headers[name] = value);
  const bytes = new Uint8Array(await message.arrayBuffer());
  return {
    line: "status" in message
      ? `${message.status}`
      : `${message.method} ${message.url.slice(BASE.length)}`,
    headers,
    body: isText(headers["content-type"])
      ? new TextDecoder().decode(bytes)
      : toHex(bytes),
  };
}

const bodyOf = ({ headers, body }: Recorded) =>
  body === "" ? null : isText(headers["content-type"]) ? body : fromHex(body);

export function requestOf(recorded: Recorded): Request {
  const [method, path] = recorded.line.split(" ");
  return new Request(BASE + path, {
    method: method!,
    headers: recorded.headers,
    body: bodyOf(recorded),
  });
}

export const replyOf = (recorded: Recorded) =>
  new Response(bodyOf(recorded), {
    status: Number(recorded.line),
    headers: recorded.headers,
  });

const raw = (line: string, type?: string, body = "", more = {}): Recorded => ({
  line,
  headers: { ...type && { "content-type": type }, ...more },
  body,
});

/** What no client of ours sends. */
// deno-fmt-ignore
export const REQUESTS: Record<string, Recorded> = {
  head: raw("HEAD get?m=AQAH"),
  headOfStream: raw("HEAD watch?json=1"),
  octetStream: raw("POST get", "application/octet-stream", "010007"),
  binaryForJson: raw("POST get", JSON_TYPE, "7", { accept: BINARY }),
  jsonForBinary: raw("POST watch", BINARY, "010001", { accept: "application/jsonl" }),
  unknownRoute: raw("POST nothing", BINARY),
  wrongMethod: raw("GET clear?m="),
  noQuery: raw("GET get"),
  form: raw("POST clear", "text/plain", "a"),
  cut: raw("POST add", BINARY, "010105"),
  outOfBounds: raw("POST add", JSON_TYPE, '{"text":""}'),
  tooLong: raw("POST add", JSON_TYPE, `{"text":"${"a".repeat(99)}"}`),
  otherOrigin: raw("POST clear", BINARY, "", { origin: "https://app.example" }),
  preflight: raw("OPTIONS add", undefined, "", { "origin": "https://app.example", "access-control-request-method": "POST", "access-control-request-headers": "content-type" }),
};

type Api = ReturnType<typeof client<typeof notes>>;

const CALLS: Record<string, (api: Api) => unknown> = {
  get: (api) => api.get(7n),
  declaredError: (api) => api.get(8n),
  post: (api) => api.add({ text: "é+/" }),
  noInput: (api) => api.clear(),
  refused: (api) => api.clear(undefined, { headers: { "x-stranger": "1" } }),
  crash: (api) => api.crash(),
  emptyStream: (api) => api.watch(0),
  stream: (api) => api.watch(2),
  failingStream: (api) => api.watch(3),
};

export const CALL_NAMES = Object.keys(CALLS).flatMap((name) =>
  ["binary", "json"].map((form) => `${form} ${name}`)
);

/** The results of a call, as JSON and without the wording of their messages. */
export async function resultsOf(name: string, options: ClientOptions) {
  const [form, call] = name.split(" ");
  const api = (form === "json" ? jsonClient : client)(notes, BASE, options);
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
        : typeof value === "bigint"
        ? `${value}n`
        : value,
  ));
}
