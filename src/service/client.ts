// What the binary client and the JSON client share.

import { describeThrown, failure } from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import {
  type CallError,
  requestFailure,
  send,
  unexpectedReply,
} from "../edge/call.ts";
import { mediaTypeOf } from "../edge/media_types.ts";
import { type EdgeSettings, resolveEdgeOptions } from "../edge/options.ts";
import {
  discard,
  type Problem,
  type StatusError,
  statusError,
  statusFailure,
} from "../edge/status_error.ts";
import { refuseInput } from "../schema/decode.ts";
import { reportAt } from "../schema/errors.ts";
import type { Node } from "../schema/node.ts";
import type { RouteData, ServiceData } from "../schema/route.ts";
import { type BodySink, readBody, readFailure } from "../stream/read_body.ts";
import { type Chunks, openSource } from "../stream/sources.ts";
import { watch } from "../stream/waiting.ts";
import { dataOf, declaredError } from "./definition.ts";
import { LONGEST_URL } from "./protocol.ts";
import type { ClientOptions } from "./types.ts";

export type Outcome = Result<unknown, object>;

type Body = Uint8Array<ArrayBuffer> | string;

/** What a stream holds. Frames of other kinds are left out. */
export type Frame =
  | { item: Outcome }
  | { problem: Problem | undefined }
  | "end";

/** How values travel: in binary, or as JSON. */
export interface Form<B extends Body = Body> {
  type: string;
  streamType: string;
  /** The body of a route without input. */
  empty: B;
  write(
    schema: Node,
    value: unknown,
    settings: EdgeSettings,
  ): Result<B, object>;
  query(body: B): string;
  sink(schema: Node, settings: EdgeSettings): BodySink<unknown, object>;
  dataOf(
    problem: Problem,
    schema: Node,
    settings: EdgeSettings,
  ): Outcome | undefined;
  /** Makes a function that takes each chunk of a stream in turn. */
  frames(
    schema: Node,
    settings: EdgeSettings,
  ): (chunk: Uint8Array) => Iterable<Frame>;
}

interface Opened {
  response: Response;
  settings: EdgeSettings;
}

export function clientOf(
  form: Form,
  definition: unknown,
  baseUrl: string | URL,
  defaults?: ClientOptions,
): never {
  const service = dataOf(definition);

  /** Sends a call, and gives its reply if that is a success of the right kind. */
  async function open(
    name: string,
    route: RouteData,
    value: unknown,
    own?: ClientOptions,
  ): Promise<Result<Opened, object>> {
    try {
      const options = {
        ...defaults,
        ...own,
        headers: await headersOf(defaults, own),
      };
      const settings = resolveEdgeOptions(options);
      if (typeof settings === "string") return refuseInput(settings);
      const body = route.input
        ? form.write(route.input, value, settings)
        : success(form.empty);
      if (!body.ok) return body;
      const [, path, search] = /^([^?#]*?)\/?(\?[^#]*)?(#|$)/.exec(
        `${baseUrl}`,
      )!;
      const url = `${path}/${name}${search ?? ""}`;
      const getUrl = route.method && body.value.length < LONGEST_URL &&
        `${url}${search ? "&" : "?"}${form.query(body.value)}`;
      const gets = getUrl && lengthOf(getUrl) <= LONGEST_URL;
      const type = route.stream ? form.streamType : form.type;
      options.headers.set("accept", type);
      // A GET with a Content-Type would need a preflight.
      if (gets) options.headers.delete("content-type");
      else options.headers.set("content-type", form.type);
      const response = await send(
        gets ? getUrl : url,
        gets ? undefined : body.value,
        { ...options, method: gets ? "GET" : "POST" },
      );

      if (!response.ok) {
        return asDeclared(
          form,
          service,
          route,
          (await statusFailure(response, settings)).error,
          settings,
        );
      }
      const hasBody = route.output ?? route.stream;
      const fits = hasBody
        ? response.status === 200 && mediaTypeOf(response) === type
        : response.status === 204;
      return fits
        ? success({ response, settings })
        : await unexpectedReply(response, hasBody ? type : "204");
    } catch (cause) {
      return requestFailure(cause);
    }
  }

  const methods = Object.entries(service.routes).map(([name, route]) => [
    name,
    route.stream
      ? async function* (
        value: unknown,
        options?: ClientOptions,
      ): AsyncGenerator<Outcome> {
        const opened = await open(name, route, value, options);
        if (opened.ok) yield* readStream(form, service, route, opened.value);
        else yield opened;
      }
      : async (value: unknown, options?: ClientOptions): Promise<Outcome> => {
        const opened = await open(name, route, value, options);
        if (!opened.ok) return opened;
        const { response, settings } = opened.value;
        return route.output
          ? readBody(response, settings, form.sink(route.output, settings))
          : success(await discard(response));
      },
  ]);
  return Object.fromEntries(methods) as never;
}

async function headersOf(
  ...layers: (ClientOptions | undefined)[]
): Promise<Headers> {
  const all = new Headers();
  for (const layer of layers) {
    const given = layer?.headers;
    new Headers(typeof given === "function" ? await given() : given).forEach((
      value,
      name,
    ) => all.set(name, value));
  }
  return all;
}

/** A relative URL counts with the page's address before it. */
function lengthOf(url: string): number {
  return new URL(url, globalThis.location?.href ?? "http://localhost/").href
    .length;
}

/** The declared error that a problem stands for, if its name, its status and its data all fit. */
function asDeclared(
  form: Form,
  service: ServiceData,
  route: RouteData,
  error: StatusError,
  settings: EdgeSettings,
): Result<never, object> {
  const { status, problem, message } = error;
  const declared = declaredError(service, route, problem?.kind ?? "");
  const data = declared?.data && form.dataOf(problem!, declared.data, settings);
  if (declared?.status !== status || declared.data && !data?.ok) {
    return failure({ ...error });
  }
  return failure({
    kind: problem!.kind,
    status,
    ...data?.ok && { data: data.value },
    message,
  });
}

/** Gives a Result for each item, and any error as the last. */
async function* readStream(
  form: Form,
  service: ServiceData,
  route: RouteData,
  { response, settings }: Opened,
): AsyncGenerator<Outcome> {
  const { signal } = settings;
  const chunks = openSource(response) as Chunks;
  const framesIn = form.frames(route.stream!, settings);
  let offset = 0;
  let why = "";
  try {
    for (let step; !(step = await nextUnless(chunks, signal)).done;) {
      offset += (step.value as Uint8Array).length;
      for (const frame of framesIn(step.value as Uint8Array)) {
        if (frame === "end") return;
        signal?.throwIfAborted();
        const status = "problem" in frame && frame.problem?.status;
        const outcome = "item" in frame ? frame.item : asDeclared(
          form,
          service,
          route,
          statusError(
            typeof status === "number" ? status : 500,
            frame.problem,
          ),
          settings,
        );
        yield outcome;
        if (!outcome.ok) return;
      }
    }
  } catch (cause) {
    if (signal?.aborted) return yield readFailure(signal.reason);
    why = ` (${describeThrown(cause)})`;
  } finally {
    await chunks.close?.(new Error("The rest is not wanted"));
  }
  yield reportAt("read the stream", {
    kind: "truncated",
    offset,
    needed: 1,
    message: `it was cut at offset ${offset}, before its last frame${why}`,
  }) as Result<never, CallError>;
}

/** A `fetch` of the user's own may not heed the signal. */
function nextUnless(
  chunks: Chunks,
  signal: AbortSignal | null | undefined,
): Promise<IteratorResult<unknown>> {
  return new Promise((resolve, reject) => {
    const next = Promise.resolve(chunks.next());
    next.then(resolve, reject).finally(watch(signal, reject));
  });
}
