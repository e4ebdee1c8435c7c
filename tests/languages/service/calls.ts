// The protocol's cases, as any client sees them from any server. Values are in their JSON form.

export interface Call {
  route: string;
  input?: unknown;
  user?: string;
  /** The client gives up after a stream's first item. */
  leaves?: boolean;
  /** Something else stands between the client and the server, or in the server's place. */
  via?:
    | "a cut"
    | "a gateway's error"
    | "a web page"
    | "a 301"
    | "a 307"
    | "a wrong prefix"
    | "nothing";
}

export interface Outcome {
  values: unknown[];
  /** A declared error with its data, a status with its problem's kind, or the client's own kind. */
  error: unknown[] | null;
}

const note = { id: "18446744073709551615", text: "чай" };
const items = (count: number) =>
  Array.from({ length: count }, (_, id) => ({ id: `${id}`, text: "a" }));
const gives = (...values: unknown[]): Outcome => ({ values, error: null });
const fails = (error: unknown[], values: unknown[] = []): Outcome => ({
  values,
  error,
});
const CRASH = [500, "internal-error"];
const TOO_MUCH = [413, "limit-exceeded"];

const get = (id: number, padding?: string): Call => ({
  route: "get",
  input: { id, padding },
});
const watch = (count: number, last: string): Call => ({
  route: "watch",
  input: { count, last },
});
const zeros = (size: number) => "AAAA".repeat(size / 3);

export const CALLS: Record<string, [Call, Outcome]> = {
  "a GET": [get(1), gives(note)],
  "a GET too long for a URL": [get(1, "x".repeat(20_000)), gives(note)],
  "a 204": [{ route: "ping" }, gives()],
  "a declared error": [get(0), fails(["notFound"])],
  "a declared error with data": [
    get(2),
    fails(["gone", { since: "1970-01-01T00:00:00.005Z" }]),
  ],
  "a crash": [get(3), fails(CRASH)],
  "another route's error": [get(4), fails(CRASH)],
  "an output that does not fit": [get(5), fails(CRASH)],

  "a guard that lets in": [{ route: "me.name", user: "ada" }, gives("ada")],
  "a guard that refuses": [{ route: "me.name" }, fails(["unauthorized"])],
  "a guard that crashes": [{ route: "me.name", user: "crash" }, fails(CRASH)],
  "a guard that gives nothing": [
    { route: "me.name", user: "nothing" },
    fails(CRASH),
  ],
  "a group's route without a guard": [{ route: "me.free" }, gives(true)],
  "a guarded stream": [{ route: "me.watch", user: "ada" }, gives("ada")],
  "a refused stream": [{ route: "me.watch" }, fails(["unauthorized"])],

  "input at maxBytes": [{ route: "small", input: ["x".repeat(29)] }, gives(1)],
  "input above maxBytes": [
    { route: "small", input: ["x".repeat(30)] },
    fails(TOO_MUCH),
  ],
  "input at maxElements": [
    { route: "small", input: Array(4).fill("") },
    gives(4),
  ],
  "input above maxElements": [
    { route: "small", input: Array(5).fill("") },
    fails(TOO_MUCH),
  ],
  "input that only its route's limit allows": [{
    route: "upload",
    input: zeros(8_400_000),
  }, gives(8_400_000)],
  "output that only its route's limit allows": [{
    route: "large",
    input: 8_400_000,
  }, gives(zeros(8_400_000))],
  "output above its route's limit": [
    { route: "large", input: 9_000_000 },
    fails(["limit-exceeded"]),
  ],

  "an empty stream": [watch(0, "end"), gives()],
  "a long stream": [watch(3000, "end"), gives(...items(3000))],
  "a stream with a declared error": [
    watch(2, "fail"),
    fails(["gone", 7], items(2)),
  ],
  "a stream that fails at once": [watch(0, "fail"), fails(["gone", 7])],
  "a stream that crashes": [watch(1, "crash"), fails(CRASH, items(1))],
  "an item that does not fit": [watch(1, "misfit"), fails(CRASH, items(1))],
  "a stream that goes quiet": [watch(1, "quiet"), gives(...items(1))],
  "a stream that the client leaves": [
    { ...watch(1, "hang"), leaves: true },
    fails(["left"], items(1)),
  ],
  "a stream that is cut": [
    { ...watch(1, "hang"), via: "a cut" },
    fails(["truncated"], items(1)),
  ],

  "an unknown route": [
    { route: "ping", via: "a wrong prefix" },
    fails([404, "unknown-route"]),
  ],
  "a gateway's error": [
    { ...get(1), via: "a gateway's error" },
    fails([502, "http-status"]),
  ],
  "a web page": [
    { ...get(1), via: "a web page" },
    fails(["unexpected-media-type"]),
  ],
  "a web page for a 204": [
    { route: "ping", via: "a web page" },
    fails(["unexpected-media-type"]),
  ],
  "a redirect that turns a POST into a GET": [
    { route: "ping", via: "a 301" },
    fails([301, "http-status"]),
  ],
  "a redirect that keeps the POST": [{ route: "ping", via: "a 307" }, gives()],
  "no server": [{ route: "ping", via: "nothing" }, fails(["request-failed"])],
};
