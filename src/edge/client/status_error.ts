// What a reply that is no success says about itself.

import { failure } from "../../core/errors.ts";
import type { Settings } from "../../core/options.ts";
import { isStep } from "../../schema/errors.ts";
import { isObject } from "../../schema/kinds/record.ts";
import { readBody } from "../../stream/read_body.ts";
import { openSource } from "../../stream/sources.ts";
import { decodeLossy } from "../../wire/decode_utf8.ts";
import { mediaTypeOf, PROBLEM_TYPE } from "../media_types.ts";

/** @internal */
export type StatusError = {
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
  /** The first 1 KiB of a text or JSON reply that is no problem. */
  text?: string;
  /** The Retry-After header, as it was sent. */
  retryAfter?: string;
  message: string;
};

export type Problem = NonNullable<StatusError["problem"]>;

/** A larger problem is not read. */
export const MOST_PROBLEM_BYTES = 65_536;
const MOST_TEXT_BYTES = 1024;

/** The status is known already, so a body that stalls is not waited for long. */
const PROBLEM_MS = 30_000;
const TEXT_MS = 1000;

export async function statusFailure(
  response: Response,
  settings: Settings,
  parse: typeof problemOf = problemOf,
): Promise<{ ok: false; error: StatusError }> {
  const { status } = response;
  const type = mediaTypeOf(response);
  const isProblem = type === PROBLEM_TYPE;
  const start = isProblem
    ? await readStart(response, MOST_PROBLEM_BYTES, PROBLEM_MS, settings)
    : /^text\/|[/+](json|xml)$/.test(type)
    ? await readStart(response, MOST_TEXT_BYTES, TEXT_MS, settings)
    : await discard(response);
  const problem = isProblem ? parse(decodeLossy(start!)) : undefined;
  const text = !problem && start && textOf(start);
  const retryAfter = response.headers.get("retry-after");
  return failure(
    statusError(status, problem, {
      ...text && { text },
      ...retryAfter !== null && { retryAfter },
    }),
  );
}

export function statusError(
  status: number,
  problem: Problem | undefined,
  more?: object,
): StatusError {
  const detail = problem?.detail === undefined
    ? ""
    : `: ${excerpt(problem.detail)}`;
  return {
    kind: "http-status",
    status,
    ...problem && { problem },
    ...more,
    message: `The server answered ${status}${detail}`,
  };
}

/** Up to `size` bytes of a body: all that come in time. */
async function readStart(
  response: Response,
  size: number,
  timeout: number,
  settings: Settings,
): Promise<Uint8Array> {
  // The stream alone, so that a long Content-Length is not refused.
  const { bytes } = await readBody(
    response.body ?? response,
    { ...settings, maxBytes: size - 1 },
    { isVector: false, timeout },
  );
  return bytes;
}

function textOf(bytes: Uint8Array): string {
  const text = decodeLossy(bytes.subarray(0, MOST_TEXT_BYTES));
  // The cut may split a character.
  return bytes.length < MOST_TEXT_BYTES ? text : text.replace(/\ufffd$/, "");
}

/** The problem in some JSON text. */
export function problemOf(text: string): Problem | undefined {
  try {
    return asProblem(JSON.parse(text.replace(/^\ufeff/, "")));
  } catch {
    return;
  }
}

/** Drops the members that have the wrong type. */
export function asProblem(json: unknown): Problem | undefined {
  if (!isObject(json)) return;
  const problem = json as Problem;
  if (typeof problem.kind !== "string") delete problem.kind;
  if (typeof problem.detail !== "string") delete problem.detail;
  if (typeof problem.offset !== "number") delete problem.offset;
  if (!Array.isArray(problem.path) || !problem.path.every(isStep)) {
    delete problem.path;
  }
  return problem;
}

/** An unread body would hold its connection. */
export async function discard(response: Response): Promise<undefined> {
  const chunks = openSource(response);
  if (typeof chunks === "object") await chunks.cancel();
}

/** A server's text, short, and with nothing that a terminal would obey. */
export function excerpt(text: string): string {
  return JSON.stringify(text.slice(0, 300)).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    "\ufffd",
  );
}
