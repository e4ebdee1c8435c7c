import { describeThrown, failure } from "../../core/errors.ts";
import { type Result, success } from "../../core/result.ts";
import { refuseInput, resolveTyped } from "../../schema/decode.ts";
import { encode } from "../../schema/encode.ts";
import type {
  SchemaDecodeError,
  SchemaEncodeError,
} from "../../schema/errors.ts";
import type { Infer, InputOf, Schema } from "../../schema/types.ts";
import type { ReadError } from "../../stream/read_body.ts";
import { BINARY, readValue } from "../decode_body.ts";
import { BINARY_TYPES, MEDIA_TYPE, mediaTypeOf } from "../media_types.ts";
import { type EdgeOptions, FROM_TRUSTED, ownLimits } from "../options.ts";
import type { Route } from "../route.ts";
import { isGet, send } from "./send.ts";
import {
  discard,
  excerpt,
  type StatusError,
  statusFailure,
} from "./status_error.ts";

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
  | StatusError
  | { kind: "unexpected-media-type"; message: string };

/** @internal */
type Arguments<R> = R extends
  { readonly input: infer S extends Schema<unknown, never> }
  ? [value: InputOf<S>, options?: CallOptions]
  : [value?: undefined, options?: CallOptions];

/** @internal */
type Output<R> = R extends
  { readonly output: infer S extends Schema<unknown, never> } ? Infer<S>
  : undefined;

/**
 * Posts a value to a route, and reads the reply under the limits of `decodeBody`. It gets a route
 * that has `method: "GET"` and no input. The promise never rejects.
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
function call<R extends Route>(
  route: R,
  url: string | URL,
  ...rest: Arguments<NoInfer<R>>
): Promise<Result<Output<R>, CallError>>;
async function call(
  route: Route,
  url: string | URL,
  value?: unknown,
  options: CallOptions = {},
): Promise<Result<unknown, CallError>> {
  const settings = resolveTyped(options, FROM_TRUSTED);
  if (typeof settings === "string") return refuseInput(settings);
  try {
    const { input, output } = route;
    const body = input && encode(input, value as never, ownLimits(settings));
    if (body && !body.ok) return body;
    const method = options.method ??
      (!input && route.method === "GET" ? "GET" : "POST");
    const headers = headersFor(options, !isGet(method));
    const response = await send(
      `${url}`,
      body?.value,
      { ...options, method, headers },
      output !== undefined,
    );
    if (!response.ok) return await statusFailure(response, settings);
    const type = mediaTypeOf(response);
    if (!output && !isFromElsewhere(response, type)) {
      return success(await discard(response));
    }
    if (output && BINARY_TYPES.includes(type)) {
      return await readValue(BINARY, output, response, settings);
    }
    return await unexpectedReply(response, output ? MEDIA_TYPE : "no content");
  } catch (cause) {
    return requestFailure(cause);
  }
}

function headersFor(options: CallOptions, hasBody: boolean): Headers {
  const headers = new Headers(options.headers);
  if (!headers.has("accept")) headers.set("accept", MEDIA_TYPE);
  if (hasBody && !BINARY_TYPES.includes(mediaTypeOf({ headers }))) {
    headers.set("content-type", MEDIA_TYPE);
  }
  return headers;
}

export async function unexpectedReply(
  response: Response,
  expected: string,
): Promise<{ ok: false; error: CallError }> {
  await discard(response);
  const message = `Cannot read the reply: it is a ${response.status} of type ${
    excerpt(mediaTypeOf(response))
  }, expected ${expected}`;
  return failure<CallError>({ kind: "unexpected-media-type", message });
}

export function requestFailure(
  cause: unknown,
): { ok: false; error: CallError } {
  return failure<CallError>({
    kind: "request-failed",
    cause,
    message: `Cannot send the request: ${describeThrown(cause)}`,
  });
}

/** Where only a status is expected, a page or a redirect to a GET shows that something else answered, such as a login. */
function isFromElsewhere(
  { status, redirected }: Response,
  type: string,
): boolean {
  // Servers label any reply as HTML by default, but no login answers 201, 202 or 204.
  const isPage = /^(text\/html|application\/xhtml\+xml)$/.test(type);
  return status === 200 || status === 203
    ? isPage || redirected
    : isPage && redirected && status !== 204;
}

// Without an export list, a declaration file would export the private types too.
export { call };
