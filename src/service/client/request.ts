// Sends a call, and judges the start of its reply.

import { failure } from "../../core/errors.ts";
import type { Settings } from "../../core/options.ts";
import { type Result, success } from "../../core/result.ts";
import { requestFailure, unexpectedReply } from "../../edge/client/call.ts";
import { send } from "../../edge/client/send.ts";
import {
  type StatusError,
  statusFailure,
} from "../../edge/client/status_error.ts";
import { mediaTypeOf } from "../../edge/media_types.ts";
import { checkTimeout, FROM_TRUSTED } from "../../edge/options.ts";
import { refuseInput, resolveTyped } from "../../schema/decode.ts";
import { type Endpoint, errorNamed } from "../../schema/route.ts";
import { unlessAborted } from "../../stream/waiting.ts";
import { LONGEST_URL } from "../protocol.ts";
import type { ClientOptions } from "../types.ts";
import type { Form } from "./form.ts";

/** Several heartbeats would have come in this time. */
const STREAM_TIMEOUT_MS = 30_000;

/** What a method of a client calls. */
export interface Target extends Endpoint {
  form: Form;
  baseUrl: string | URL;
  defaults: ClientOptions | undefined;
}

/** A call that is ready to be sent. */
interface Prepared {
  body: Form["empty"];
  options: ClientOptions;
  /** The client's headers, and then the call's. */
  headers: ClientOptions["headers"][];
  settings: Settings;
  timeout: number;
}

export function prepare(
  { route, form, defaults }: Target,
  value: unknown,
  own: ClientOptions | undefined,
): Result<Prepared, object> {
  try {
    const { maxBytes, maxElements, stream, input } = route;
    const { timeout = Infinity, ...options } = layered(
      defaults,
      { maxBytes, maxElements, timeout: stream && STREAM_TIMEOUT_MS },
      own,
    );
    const settings = checkTimeout(timeout) ??
      resolveTyped(options, FROM_TRUSTED);
    if (typeof settings === "string") return refuseInput(settings);
    const body = input
      ? form.write(input, value, settings)
      : success(form.empty);
    const headers = [defaults?.headers, own?.headers];
    return body.ok
      ? success({ body: body.value, options, headers, settings, timeout })
      : body;
  } catch (cause) {
    return requestFailure(cause);
  }
}

/** A later option wins, unless it is undefined. */
function layered(...layers: (ClientOptions | undefined)[]): ClientOptions {
  return Object.fromEntries(
    layers.flatMap((layer) => Object.entries(layer ?? {})).filter(([, value]) =>
      value !== undefined
    ),
  );
}

/** Gives the reply if that is a success of the right kind. It rejects if there is none. */
export async function open(
  target: Target,
  prepared: Prepared,
  signal: AbortSignal | null | undefined,
): Promise<Result<Response, object>> {
  const { route, form, names, baseUrl } = target;
  const { body, options, settings } = prepared;
  const headers = await unlessAborted(headersOf(prepared.headers), signal);
  const [, path, search] = /^([^?#]*?)\/?(\?[^#]*)?(#|$)/.exec(`${baseUrl}`)!;
  const url = `${path}/${names.join("/")}${search ?? ""}`;
  const getUrl = route.method && body.length < LONGEST_URL &&
    `${url}${search ? "&" : "?"}${form.query(body)}`;
  const gets = getUrl && lengthOf(getUrl) <= LONGEST_URL;
  const type = route.stream ? form.streamType : form.type;
  headers.set("accept", type);
  // A GET with a Content-Type would need a preflight.
  if (gets) headers.delete("content-type");
  else headers.set("content-type", form.type);
  const hasBody = Boolean(route.output ?? route.stream);
  const response = await send(gets ? getUrl : url, gets ? undefined : body, {
    ...options,
    headers,
    signal,
    method: gets ? "GET" : "POST",
  }, hasBody);

  if (!response.ok) {
    const { error } = await statusFailure(
      response,
      { ...settings, signal },
      form.problemOf,
    );
    return asDeclared(target, error, settings);
  }
  const fits = hasBody
    ? response.status === 200 && mediaTypeOf(response) === type
    : response.status === 204;
  return fits
    ? success(response)
    : unexpectedReply(response, hasBody ? type : "204");
}

async function headersOf(layers: Prepared["headers"]): Promise<Headers> {
  const all = new Headers();
  for (const layer of layers) {
    const given = new Headers(
      typeof layer === "function" ? await layer() : layer,
    );
    given.forEach((value, name) => all.set(name, value));
  }
  return all;
}

/** A relative URL counts with the page's address before it. */
function lengthOf(url: string): number {
  return new URL(url, globalThis.location?.href ?? "http://localhost/").href
    .length;
}

/** The declared error that a problem stands for, if its name, its status and its data all fit. */
export function asDeclared(
  { form, errors }: Target,
  error: StatusError,
  settings: Settings,
): Result<never, object> {
  const { status, problem, retryAfter, message } = error;
  const declared = errorNamed(errors, problem?.kind ?? "");
  // Low limits are meant for the route's output, and the problem was small enough to be read.
  const data = declared?.data &&
    form.dataOf(problem!, declared.data, {
      ...settings,
      maxBytes: Infinity,
      maxElements: settings.maxWeight,
    });
  if (declared?.status !== status || declared.data && !data?.ok) {
    return failure({ ...error });
  }
  return failure({
    kind: problem!.kind,
    status,
    ...data?.ok && { data: data.value },
    ...retryAfter !== undefined && { retryAfter },
    message,
  });
}
