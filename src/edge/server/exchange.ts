// One request: what is known of it so far, and the ways in which it can end.

import { toBase64 } from "../../core/base64.ts";
import { describe } from "../../core/errors.ts";
import { unwrap } from "../../core/result.ts";
import { isWorkerd } from "../../core/runtime.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";
import { encode } from "../../schema/encode.ts";
import { errorNamed, type Errors } from "../../schema/route.ts";
import { forReply } from "../options.ts";
import { completeCaching, forbidStoring, isCurrent } from "./caching.ts";
import { attempt, isAbortBy, waitUntilAmong } from "./hooks.ts";
import type { Plan, Server } from "./plan.ts";
import { type Body, bytesOf } from "./reply.ts";
import { joinHeaders } from "./reply_headers.ts";
import {
  type HeaderFields,
  internalError,
  type Refusal,
  refusal,
  refusalFor,
} from "./responses.ts";

const FAILURE = /* @__PURE__ */ Object.freeze({ "~failure": true });

export class Exchange {
  readonly server: Server;
  readonly request: Request;
  /** Undefined if no route has the request's path. */
  readonly plan: Plan<Exchange> | undefined;
  /** Those that `fail` takes by now. */
  errors: Errors;
  /** What `context` gave. */
  context: unknown;
  /** The headers of `context` and the guard, and those of the route, if they asked for them. */
  sharedHeaders: Headers | undefined;
  routeHeaders: Headers | undefined;
  /** Set by the first `fail` or fault, after which nothing else is sent. */
  refusal: Refusal | undefined;
  /** True once the call goes on after its Response was made. */
  isStreaming = false;
  /** True if the client is known to have left, though the request's signal may not say so. */
  #hasLeft = false;
  #isDeclared = false;
  #waitUntil: ((work: Promise<unknown>) => void) | undefined;
  /** Ends the platform's wait for the call, once this has settled. */
  #release: ((logging: Promise<unknown>) => void) | undefined;
  #cause: unknown;
  readonly #start: number = 0;
  /** Deno notices that a client leaves only once it was asked for this. */
  readonly #signal: AbortSignal | undefined;

  constructor(
    server: Server,
    plan: Plan<Exchange> | undefined,
    request: Request,
  ) {
    this.plan = plan;
    this.server = server;
    this.request = request;
    this.errors = server.errors;
    if (!server.onCall) return;
    this.#start = performance.now();
    this.#signal = request.signal;
  }

  /** Asks a platform that stops a worker after its reply, or when the client leaves, to wait for the hooks. */
  keepAlive(platformArguments: unknown[]): void {
    const { onCall, onError } = this.server;
    if (!onCall && !onError) return;
    this.#waitUntil = waitUntilAmong(platformArguments);
    if (onCall) {
      this.#waitUntil?.(new Promise((resolve) => this.#release = resolve));
    }
  }

  stop(reason: Refusal): void {
    this.refusal = reason;
  }

  refuseInput(error: { kind: string; message: string; cause?: unknown }): void {
    if (error.kind === "invalid-input" && !this.server.rejects) {
      this.report(error);
    }
    // On Deno, nothing else shows that a client left during its upload.
    this.#hasLeft = error.kind === "read-failed" &&
      (error.cause as Error | undefined)?.name === "BadResource";
    this.stop(refusalFor(error));
  }

  /** It never throws, so that no `catch` in a route can undo it. */
  readonly fail = (kind: string, data?: unknown): object => {
    try {
      this.refusal ??= this.#declared(kind, data);
    } catch (thrown) {
      this.crash(thrown);
    }
    return FAILURE;
  };

  #declared(kind: string, data: unknown): Refusal {
    const error = errorNamed(this.errors, kind);
    if (!error) {
      throw new TypeError(
        `${describe(kind)} is no error that is declared here`,
      );
    }
    const bytes = error.data &&
      unwrap(
        encode(
          error.data,
          data,
          forReply(this.server.settings),
        ),
      );
    const declared = refusal(error.status, {
      kind,
      detail: error.doc ?? kind,
      ...bytes &&
        { data: jsonOfMessage(error.data!, bytes), bytes: toBase64(bytes) },
    });
    this.#isDeclared = true;
    return declared;
  }

  /** True if a function of the user's has failed the call. It throws if that was another call's failure. */
  hasFailed(returned: unknown): boolean {
    if (returned === FAILURE && !this.refusal) {
      throw new TypeError(
        "A failure was returned without a call of this request's fail",
      );
    }
    return this.refusal !== undefined;
  }

  /** Fails the call for what was thrown, of which the client sees nothing. */
  crash(thrown: unknown, signal: AbortSignal = this.request.signal): void {
    if (thrown !== FAILURE || !this.refusal) {
      this.#cause ??= thrown;
      if (!isAbortBy(signal, thrown)) this.report(thrown);
    }
    this.refusal ??= internalError();
  }

  report(thrown: unknown): Promise<unknown> {
    const { onError } = this.server;
    // A logger that fails has nobody to tell.
    const reporting = attempt(
      () =>
        onError
          ? onError(thrown)
          : console.error(`The route ${this.plan?.name} failed:`, thrown),
      () => {},
    );
    this.#waitUntil?.(reporting);
    return reporting;
  }

  /** Tells `onCall` that the call has ended. */
  log(status: number, hasLeft?: boolean): void {
    const { server: { onCall }, plan, request, context } = this;
    if (!onCall || !plan) return;
    const logging = attempt(() =>
      onCall({
        route: plan.name,
        request,
        context,
        status,
        error: (hasLeft ?? (this.#hasLeft || this.#signal!.aborted))
          ? "client-left"
          : this.refusal?.kind,
        cause: this.#cause,
        milliseconds: performance.now() - this.#start,
      } as never), (thrown) => this.report(thrown));
    this.#release?.(logging);
  }

  succeed(body: Body | null, fields: HeaderFields): Response {
    const headers = this.headersOf(fields, true);
    const { method } = this.request;
    const etag = method !== "POST" && this.routeHeaders?.get("etag");
    if (etag && isCurrent(this.request.headers.get("if-none-match"), etag)) {
      for (const name of ["content-type", "content-encoding"]) {
        (headers as Headers).delete(name);
      }
      return new Response(null, { status: 304, headers });
    }
    if (body === null) return new Response(null, { status: 204, headers });
    return method === "HEAD"
      ? headOf(body, 200, headers)
      : new Response(body, { headers });
  }

  refuse(): Response {
    const { status, text, fields } = this.refusal!;
    if (!this.#isDeclared) this.routeHeaders = undefined;
    const headers = this.headersOf({ ...fields }, false);
    return this.request.method === "HEAD"
      ? headOf(text, status, headers)
      : new Response(text, { status, headers });
  }

  /** Adds to a reply's own fields those that every reply has, and any of the user's. */
  headersOf(
    fields: HeaderFields,
    mayBeStored: boolean,
  ): HeaderFields | Headers {
    this.server.cors?.mark(fields, this.request);
    if (!this.sharedHeaders && !this.routeHeaders) {
      fields["cache-control"] = "no-store";
      return fields;
    }
    const headers = joinHeaders(this.sharedHeaders, this.routeHeaders, fields);
    if (mayBeStored) {
      completeCaching(
        headers,
        this.routeHeaders,
        Boolean(this.plan!.route.guard),
      );
    } else forbidStoring(headers);
    return headers;
  }
}

/** Not every server drops the body itself, and Deno would call its length 0. */
function headOf(
  body: Body,
  status: number,
  fields: HeaderFields | Headers,
): Response {
  const headers = new Headers(fields);
  // workerd compresses later, so the length is not known.
  if (!(headers.has("content-encoding") && isWorkerd())) {
    headers.set("content-length", `${bytesOf(body).length}`);
  }
  return new Response(null, { status, headers });
}
