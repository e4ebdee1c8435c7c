import {
  call,
  decodeBody,
  DecodeStream,
  encodeResponse,
  EncodeStream,
  handler,
  type Route,
} from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";

export const route = {
  input: s.record({ id: s.u64 }),
  output: s.union({ a: s.uint }),
};
export const serve = handler(route, () => ({ kind: "a", value: 1 }));
export const calling = call(route, "/", { id: 1n });
export const body = decodeBody(route.input, new Blob());
export const response = encodeResponse(s.uint, 1);
export const streams = [
  new DecodeStream(route.input),
  new EncodeStream(route.input),
] as const;
export const mount = <R extends Route>(route: R) =>
  handler(route, () => new Response());
export const client =
  <In, Out>(route: { input: s.Schema<In>; output: s.Schema<Out> }) =>
  (value: In) => call(route, "/", value);

// Literals and tuples keep their types, however respond is written.
const pair = { output: s.tuple([s.enumOf(["a"]), s.uint]) };
export const ways = [
  handler(pair, () => ["a", 1]),
  handler(pair, async () => ["a", await Promise.resolve(1)]),
  handler(
    route,
    async ({ id }) =>
      await Promise.resolve(id) ? { kind: "a", value: 1 } : new Response(),
  ),
  // @ts-expect-error: not a name of the enum.
  handler(pair, () => ["b", 1]),
  // @ts-expect-error: the input has no such field.
  handler(route, ({ name }) => name),
];

const wrapped =
  <Args extends unknown[], R>(run: (...args: Args) => R) => (...args: Args) =>
    run(...args);
export const readBody = wrapped(decodeBody);
