// Makes one message of a body's bytes.

import type { Settings } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { Reader } from "../wire/reader.ts";
import type { ReadMessage } from "./framing.ts";
import { addHint } from "./hints.ts";
import { headerOf } from "./http_headers.ts";
import { Scanner } from "./scanner.ts";

/** The bytes may go past `maxBytes`, or end at a fault. `source` is where they came from. */
export function readWhole<T, E extends { message: string }>(
  bytes: Uint8Array,
  settings: Settings,
  read: ReadMessage<T, E>,
  source?: unknown,
): Result<T, E> {
  const { maxBytes } = settings;
  let scanner = bytes.length > maxBytes ? scan(bytes, settings) : undefined;
  // One byte past the limit shows that something trails a whole vector.
  const end = scanner ? maxBytes + (scanner.isFaulty ? 0 : 1) : bytes.length;
  const frame = new Reader(bytes, settings, end);
  const outcome = read(frame);
  if ("ok" in outcome) return outcome;
  scanner ??= scan(bytes, settings);
  scanner.blameLimit(frame);
  const failure = outcome.failure();
  addHint(failure.error, bytes.subarray(0, end));
  if (scanner.isNoVector()) blameEncoding(failure.error, source);
  return failure;
}

function scan(bytes: Uint8Array, settings: Settings): Scanner {
  const scanner = new Scanner(settings, bytes);
  scanner.ended = true;
  scanner.vector();
  return scanner;
}

/**
 * Notes on an error that its request is compressed. Only a malformed body shows
 * that, since a middleware may have inflated it and left the header.
 */
export function blameEncoding(
  error: { message: string; limit?: string; contentEncoding?: string },
  source: unknown,
): void {
  const header = (source as Request | undefined)?.method &&
    headerOf(source, "content-encoding")?.toLowerCase();
  if (!header || header === "identity" || error.limit === "maxBytes") return;
  // Only characters that are safe to show.
  const encoding = header.slice(0, 40).replace(/[^\w, -]/g, "?");
  error.contentEncoding = encoding;
  error.message +=
    `; the body's Content-Encoding is ${encoding}, so inflate it first`;
}
