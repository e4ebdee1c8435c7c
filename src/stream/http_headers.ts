// What the headers of a fetch message, or of a Node one, say about its body.

import { IS_DENO } from "../core/runtime.ts";

// deno-lint-ignore no-explicit-any
type Message = any;

export function headerOf(message: Message, name: string): string | undefined {
  const headers = message?.headers;
  return (typeof headers?.get === "function"
    ? headers.get(name)
    : headers?.[name]) ?? undefined;
}

/** NaN unless there is one, in digits. */
export function declaredLength(source: unknown): number {
  const length = headerOf(source, "content-length") ?? "";
  return /^\d+$/.test(length) ? Number(length) : NaN;
}

/** The most that `trustLength` lets a runtime gather unchecked. Deno reserves the declared size at once. */
const LARGEST_TRUSTED = IS_DENO ? 65_536 : 1_048_576;

/** True for an unread Request whose declared length is small, and is that of its bytes. */
export function isTrusted(
  source: Message,
  length: number,
  maxBytes: number,
): source is Request {
  return length <= Math.min(maxBytes, LARGEST_TRUSTED) &&
    typeof source.method === "string" && source.bodyUsed === false &&
    headerOf(source, "content-encoding") === undefined &&
    headerOf(source, "transfer-encoding") === undefined;
}

/** True if the Content-Length is not that of the bytes to be read. */
export function describesOtherBytes(source: Message): boolean {
  const { body, type, status, statusCode } = source;
  return body === null || (statusCode ?? status) === 304 ||
    // Another origin's reply hides its Content-Encoding.
    type === "cors" ||
    (headerOf(source, "content-encoding") ?? "identity") !== "identity" ||
    headerOf(source, "transfer-encoding") !== undefined;
}

/** True for a reply from a server, which does not tell whether it answers HEAD. */
export function isFetchedReply({ url, status, statusCode }: Message): boolean {
  return statusCode > 0 || typeof status === "number" && Boolean(url);
}
