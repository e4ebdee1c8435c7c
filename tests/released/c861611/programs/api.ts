import {
  type Decodable,
  pack,
  type Packable,
  type Result,
  unpack,
  unwrap,
} from "@nir3x/variantvector";
import { compile } from "@nir3x/variantvector/compile";
import {
  call,
  type CallError,
  type CallOptions,
  decodeBody,
  type EdgeOptions,
  handler,
  type HandlerOptions,
  type Route,
} from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import type { BodySource } from "@nir3x/variantvector/stream";

export const Job = compile(
  s.record({
    name: s.string,
    retries: s.optional(s.uint, 7),
    tags: s.set(s.string),
  }),
);
export const route = {
  input: Job,
  output: s.tuple([s.string, s.uint]),
} satisfies Route;
export const compileAll = <S extends s.Schema<unknown, never>>(
  schemas: S[],
): S[] => schemas.map(compile);
export const mount = <R extends Route>(route: R, options: HandlerOptions) =>
  handler(route, () => new Response(), options);

export function explain(error: CallError): string {
  switch (error.kind) {
    case "http-status":
      return `${error.status} ${error.problem?.kind}`;
    case "request-failed":
    case "read-failed":
    case "unexpected-media-type":
      return error.message;
    default:
      return `${error.kind} ${error.path}`;
  }
}

export async function run(): Promise<string> {
  const serve = handler(
    route,
    (
      { name, retries },
      _request,
      env: { suffix: string },
    ) => [name + env.suffix, retries],
    { json: true, maxBytes: 20 },
  );
  const options: CallOptions = {
    fetch: (url, init) => serve(new Request(url, init), { suffix: "!" }),
  };
  const job: s.InputOf<typeof Job> = { name: "a", tags: new Set() };
  const good: Result<[string, number], CallError> = await call(
    route,
    "http://localhost/",
    job,
    options,
  );
  const bad = await call(route, "http://localhost/", {
    ...job,
    name: "a".repeat(30),
  }, options);
  const vector: Packable = [1, new ArrayBuffer(1)];
  const fragments: Decodable = [unwrap(pack(vector))];
  const source: BodySource = new Blob([Uint8Array.of(0)]);
  const limits: EdgeOptions = { maxDepth: 2 };
  const empty = await decodeBody(Job, source, limits);
  return [
    unwrap(good),
    !bad.ok && explain(bad.error),
    unwrap(unpack(fragments)).length,
    !empty.ok && explain(empty.error),
  ].join("|");
}
