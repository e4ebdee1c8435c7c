// What the headers of a fetch message, or of a Node one, say about its body.

// deno-lint-ignore no-explicit-any
type Message = any;

export function headerOf(message: Message, name: string): string | undefined {
  const headers = message?.headers;
  return (typeof headers?.get === "function"
    ? headers.get(name)
    : headers?.[name]) ?? undefined;
}

export function declaredLength(source: unknown): number | undefined {
  const length = Number(headerOf(source, "content-length") || NaN);
  return length >= 0 ? length : undefined;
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
