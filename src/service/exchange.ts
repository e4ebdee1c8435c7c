// One request to a service, and the ways in which it can fail.

import { toBase64 } from "../core/base64.ts";
import { describe } from "../core/errors.ts";
import { unwrap } from "../core/result.ts";
import type { HandlerSettings } from "../edge/handler_options.ts";
import { PROBLEM_TYPE } from "../edge/media_types.ts";
import { ownLimits } from "../edge/options.ts";
import type { HeaderFields } from "../edge/reply.ts";
import { type Problem, problemText } from "../edge/responses.ts";
import { jsonOfMessage } from "../reflect/json/to_json.ts";
import { encode } from "../schema/encode.ts";
import type { RouteData, ServiceData } from "../schema/route.ts";
import type { Cors } from "./cors.ts";
import { declaredError } from "./definition.ts";
import type { Failure } from "./types.ts";

/** All that is resolved once for a service. */
export interface Server {
  service: ServiceData;
  settings: HandlerSettings;
  cors: Cors | undefined;
  onError(error: unknown): unknown;
}

/** A problem as it is sent. */
export interface Refusal {
  status: number;
  text: string;
  /** True for an error that the service declares. */
  isDeclared?: boolean;
}

const FAILURE: Failure = /* @__PURE__ */ Object.freeze({ "~failure": true });

/** They would describe another body than the one that is sent. */
const BODY_HEADERS = [
  "content-encoding",
  "content-length",
  "content-type",
  "transfer-encoding",
];

export function refusalOf(status: number, problem: Problem): Refusal {
  return { status, text: problemText(status, problem) };
}

export class Exchange {
  readonly server: Server;
  readonly request: Request;
  /** Set once the route's own errors may be given. */
  route: RouteData | undefined;
  /** The route's own headers, if it asked for them. */
  headers: Headers | undefined;
  /** Set by the first `fail` or fault, after which nothing else is sent. */
  refusal: Refusal | undefined;

  constructor(server: Server, request: Request) {
    this.server = server;
    this.request = request;
  }

  /** It never throws, so that no `catch` in a route can undo it. */
  readonly fail = (kind: string, data?: unknown): Failure => {
    try {
      this.refusal ??= this.#declared(kind, data);
    } catch (thrown) {
      this.crash(thrown);
    }
    return FAILURE;
  };

  #declared(kind: string, data: unknown): Refusal {
    const { service, settings } = this.server;
    const error = declaredError(service, this.route, kind);
    if (!error) {
      throw new TypeError(
        `${describe(kind)} is no error that is declared here`,
      );
    }
    const bytes = error.data &&
      unwrap(encode(error.data as never, data as never, ownLimits(settings)));
    const problem = {
      kind,
      detail: error.doc ?? kind,
      ...bytes &&
        { data: jsonOfMessage(error.data!, bytes), bytes: toBase64(bytes) },
    };
    return { ...refusalOf(error.status, problem), isDeclared: true };
  }

  /** Reports the server's own fault, of which the client sees nothing. */
  crash(thrown: unknown): Refusal {
    if (thrown !== FAILURE || !this.refusal) this.report(thrown);
    return this.refusal ??= refusalOf(500, {
      kind: "internal-error",
      detail: "The server failed",
    });
  }

  report(thrown: unknown): void {
    // A logger that fails has nobody to tell.
    new Promise((resolve) => resolve(this.server.onError(thrown))).catch(
      () => {},
    );
  }

  /** Gives back what a route or `context` returned, unless that is a failure of another call. */
  checked<T>(returned: T): T {
    if (returned === FAILURE && !this.refusal) {
      throw new TypeError(
        "A failure was returned without a call of this request's fail",
      );
    }
    return returned;
  }

  refuse(
    { status, text, isDeclared }: Refusal,
    fields?: HeaderFields,
  ): Response {
    if (!isDeclared) this.headers = undefined;
    return new Response(text, {
      status,
      headers: this.complete({ "content-type": PROBLEM_TYPE, ...fields }),
    });
  }

  /** Adds to a reply's fields those that every reply has, and the route's own. */
  complete(fields: HeaderFields): HeaderFields | Headers {
    const shared = this.server.cors?.fieldsFor(this.request);
    if (shared) {
      const vary = [fields.vary, shared.vary].filter(Boolean).join(", ");
      Object.assign(fields, shared, vary && { vary });
    }
    if (!this.headers?.has("cache-control")) {
      fields["cache-control"] = "no-store";
    }
    if (!this.headers) return fields;
    const headers = new Headers(this.headers);
    for (const name of BODY_HEADERS) headers.delete(name);
    for (const [name, value] of Object.entries(fields)) {
      headers[name === "vary" ? "append" : "set"](name, value);
    }
    return headers;
  }
}
