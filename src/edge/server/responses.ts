import { describeThrown } from "../../core/errors.ts";
import { type Result, success } from "../../core/result.ts";
import { encode, refuseArgument } from "../../schema/encode.ts";
import { formatPath, type SchemaEncodeError } from "../../schema/errors.ts";
import type { Schema } from "../../schema/types.ts";
import { MEDIA_TYPE, PROBLEM_TYPE } from "../media_types.ts";
import { shortDetail, shortPath } from "./short_problem.ts";

const TITLES: Record<number, string | undefined> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  405: "Method Not Allowed",
  408: "Request Timeout",
  409: "Conflict",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  422: "Unprocessable Content",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
};

export type HeaderFields = Record<string, string>;

/** A problem as it is sent. */
export interface Refusal {
  status: number;
  kind: string;
  text: string;
  fields: HeaderFields;
}

/** The members that we add to those of RFC 9457. */
interface Problem {
  kind: string;
  detail: string;
  path?: readonly (string | number)[] | undefined;
  offset?: number | undefined;
  /** The data of a declared error, in the JSON form and as a message in base64. */
  data?: unknown;
  bytes?: string;
}

/**
 * A Response that holds a value. Its Content-Type is `MEDIA_TYPE`, unless `init`
 * gives another. It leaves out what the value has kept of a newer schema.
 *
 * @example
 * ```ts
 * import { unwrap } from "@nir3x/variantvector";
 * import { encodeResponse } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(unwrap(encodeResponse(s.uint, 7, { status: 201 })).status, 201);
 * ```
 */
export function encodeResponse<Input>(
  schema: Schema<unknown, Input>,
  value: NoInfer<Input>,
  init?: ResponseInit,
): Result<Response, SchemaEncodeError> {
  const bytes = encode(schema, value, { keepUnknown: false });
  if (!bytes.ok) return bytes;
  try {
    const response = new Response(bytes.value, init);
    if (!response.headers.has("content-type")) {
      response.headers.set("content-type", MEDIA_TYPE);
    }
    return success(response);
  } catch (thrown) {
    return refuseArgument(describeThrown(thrown));
  }
}

/**
 * An error as an RFC 9457 problem. Faulty bytes or JSON give 400, a limit 413, a read that timed out
 * 408, and a compressed body 415. Any other error, such as one of `encode`, is the server's own:
 * it gives a 500 that shows none of it. No problem shows a cause or the text of an exception.
 *
 * @example
 * ```ts
 * import { decodeBody, errorResponse } from "@nir3x/variantvector/edge";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const result = await decodeBody(s.bool, Uint8Array.of(1, 0, 2));
 * assert(!result.ok);
 * assertEquals((await errorResponse(result.error).json()).kind, "invalid-value");
 * ```
 */
export function errorResponse(error: {
  readonly kind: string;
  readonly message: string;
  readonly path?: readonly (string | number)[];
  readonly offset?: number;
  readonly cause?: unknown;
}): Response {
  return problemResponse(refusalFor(error));
}

export function refusalFor(
  error: Parameters<typeof errorResponse>[0],
): Refusal {
  try {
    const { kind, message, path, offset } = error;
    if (kind === "read-failed") {
      return (error.cause as Error | undefined)?.name === "TimeoutError"
        ? refusal(408, { kind, detail: "The body did not arrive in time" })
        : refusal(400, { kind, detail: "The body could not be read" });
    }
    if ("contentEncoding" in error) {
      return unsupported(
        `The Content-Encoding ${error.contentEncoding} is not supported`,
        { "accept-encoding": "identity" },
      );
    }
    const isAboutInput = offset !== undefined || "isAboutJson" in error;
    if (isAboutInput && typeof kind === "string" && kind !== "invalid-input") {
      const detail = "cause" in error
        ? `${formatPath(path ?? []) || "The value"} was refused`
        : message;
      return refusal(kind === "limit-exceeded" ? 413 : 400, {
        kind,
        detail: shortDetail(detail),
        path: path && shortPath(path),
        offset,
      });
    }
  } catch {
    // What is no error of ours is the server's mistake too.
  }
  return error?.kind === "invalid-input" && "offset" in error
    ? refusal(500, {
      kind: "invalid-input",
      detail: "The server could not read the request",
    })
    : internalError();
}

export function internalError(): Refusal {
  return refusal(500, { kind: "internal-error", detail: "The server failed" });
}

/** A 415, with a header that tells what would be taken. */
export function unsupported(detail: string, fields: HeaderFields): Refusal {
  return refusal(415, { kind: "unsupported-media-type", detail }, fields);
}

export function refusal(
  status: number,
  problem: Problem,
  fields?: HeaderFields,
): Refusal {
  return {
    status,
    kind: problem.kind,
    text: JSON.stringify({
      type: "about:blank",
      title: TITLES[status],
      status,
      ...problem,
    }),
    fields: { "content-type": PROBLEM_TYPE, ...fields },
  };
}

export function problemResponse({ status, text, fields }: Refusal): Response {
  return new Response(text, {
    status,
    headers: { ...fields, "cache-control": "no-store" },
  });
}
