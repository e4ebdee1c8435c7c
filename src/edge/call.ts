import { describeThrown, failure } from "../core/errors.ts";
import { type Result, success } from "../core/result.ts";
import { refuseInput } from "../schema/decode.ts";
import { encode } from "../schema/encode.ts";
import type { SchemaDecodeError, SchemaEncodeError } from "../schema/errors.ts";
import { isObject } from "../schema/kinds/record.ts";
import { DEFAULT_MAX_DEPTH } from "../schema/stack.ts";
import type { Infer, InputOf, Schema } from "../schema/types.ts";
import { readBody, type ReadError } from "../stream/read_body.ts";
import { openSource } from "../stream/sources.ts";
import { messageSink } from "./decode_body.ts";
import { jsonSink } from "./json_body.ts";
import {
  BINARY_TYPES,
  MEDIA_TYPE,
  mediaTypeOf,
  PROBLEM_TYPE,
} from "./media_types.ts";
import {
  type EdgeOptions,
  type EdgeSettings,
  resolveEdgeOptions,
} from "./options.ts";
import type { Route } from "./route.ts";

/** How to send a request, and to read its reply. */
export interface CallOptions
  extends Omit<RequestInit, "body" | "signal">, EdgeOptions {
  /** Sends the request in place of the global `fetch`. */
  fetch?:
    | ((url: string, init: RequestInit) => Response | PromiseLike<Response>)
    | undefined;
}

/** Why a call gave no value. */
export type CallError =
  | SchemaEncodeError
  | SchemaDecodeError
  | ReadError
  | { kind: "request-failed"; cause: unknown; message: string }
  | {
    kind: "http-status";
    status: number;
    /** The reply's RFC 9457 problem. Members of the wrong type are left out. */
    problem?: {
      kind?: string;
      detail?: string;
      path?: (string | number)[];
      offset?: number;
      [member: string]: unknown;
    };
    message: string;
  }
  | { kind: "unexpected-media-type"; message: string };

type Problem = NonNullable<(CallError & { kind: "http-status" })["problem"]>;

/** @internal */
type Arguments<R> = R extends
  { readonly input: infer S extends Schema<unknown, never> }
  ? [value: InputOf<S>, options?: CallOptions]
  : [value?: undefined, options?: CallOptions];

/** @internal */
type Output<R> = R extends
  { readonly output: infer S extends Schema<unknown, never> } ? Infer<S>
  : undefined;

/** A larger problem is not read. */
const MOST_PROBLEM_BYTES = 65_536;

/**
 * Posts a value to a route, or gets a route without input, and reads the reply
 * under the limits of `decodeBody`. The promise never rejects.
 *
 * @example
 * ```ts
 * import { call } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 *
 * const greet = { input: s.record({ name: s.string }), output: s.string };
 * export const hello = (name: string) =>
 *   call(greet, "https://example.com/greet", { name }, { signal: AbortSignal.timeout(5000) });
 * ```
 */
export function call<R extends Route>(
  route: R,
  url: string | URL,
  ...rest: Arguments<NoInfer<R>>
): Promise<Result<Output<R>, CallError>>;
export async function call(
  route: Route,
  url: string | URL,
  value?: unknown,
  options: CallOptions = {},
): Promise<Result<unknown, CallError>> {
  const settings = resolveEdgeOptions(options);
  if (typeof settings === "string") return refuseInput(settings);
  try {
    const { input, output } = route;
    const maxDepth = Math.max(settings.maxDepth, DEFAULT_MAX_DEPTH);
    const body = input && encode(input, value as never, { maxDepth });
    if (body && !body.ok) return body;
    const response = await send(`${url}`, body?.value, options);
    if (!response.ok) return await statusFailure(response, settings);
    if (!output) return success(await discard(response));
    const type = mediaTypeOf(response);
    if (BINARY_TYPES.includes(type)) {
      return await readBody(response, settings, messageSink(output, settings));
    }
    await discard(response);
    const message = `Cannot read the reply: its Content-Type is ${
      quoted(type)
    }, expected ${MEDIA_TYPE}`;
    return failure<CallError>({ kind: "unexpected-media-type", message });
  } catch (cause) {
    const message = `Cannot send the request: ${describeThrown(cause)}`;
    return failure<CallError>({ kind: "request-failed", cause, message });
  }
}

function send(
  url: string,
  body: Uint8Array<ArrayBuffer> | undefined,
  { fetch = globalThis.fetch, ...init }: CallOptions,
): Response | PromiseLike<Response> {
  const headers = new Headers(init.headers);
  if (!headers.has("accept")) headers.set("accept", MEDIA_TYPE);
  if (body && !BINARY_TYPES.includes(mediaTypeOf({ headers }))) {
    headers.set("content-type", MEDIA_TYPE);
  }
  const method = init.method ?? (body ? "POST" : "GET");
  return fetch(url, {
    ...init as RequestInit,
    method,
    headers,
    body: body ?? null,
  });
}

async function statusFailure(
  response: Response,
  settings: EdgeSettings,
): Promise<Result<never, CallError>> {
  const { status } = response;
  const problem = mediaTypeOf(response) === PROBLEM_TYPE
    ? await readProblem(response, settings)
    : await discard(response);
  const detail = problem?.detail === undefined
    ? ""
    : `: ${quoted(problem.detail)}`;
  const message = `The server answered ${status}${detail}`;
  return failure<CallError>({
    kind: "http-status",
    status,
    ...problem && { problem },
    message,
  });
}

async function readProblem(
  response: Response,
  { signal }: EdgeSettings,
): Promise<Problem | undefined> {
  const limits = resolveEdgeOptions({
    maxBytes: MOST_PROBLEM_BYTES,
    signal,
  }) as EdgeSettings;
  const json = await readBody(response, limits, jsonSink(limits));
  if (!json.ok || !isObject(json.value)) return;
  const problem = json.value as Problem;
  const isStep = (step: unknown): boolean =>
    typeof step === "string" || typeof step === "number";
  if (typeof problem.kind !== "string") delete problem.kind;
  if (typeof problem.detail !== "string") delete problem.detail;
  if (typeof problem.offset !== "number") delete problem.offset;
  if (!Array.isArray(problem.path) || !problem.path.every(isStep)) {
    delete problem.path;
  }
  return problem;
}

/** An unread body would hold its connection. */
async function discard(response: Response): Promise<undefined> {
  const chunks = openSource(response);
  if (typeof chunks === "object") {
    await chunks.close(new Error("The body is not wanted"));
  }
}

/** A server's text, short, and with nothing that a terminal would obey. */
function quoted(text: string): string {
  return JSON.stringify(text.slice(0, 300)).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    "\ufffd",
  );
}
