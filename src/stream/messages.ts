// A stream of many messages, with or without a length before each.

import type { Settings } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { Refuse } from "./chunk_decoder.ts";
import { messagesBehind } from "./frames.ts";
import { manyMessages, type ReadMessage } from "./framing.ts";
import { addHint } from "./hints.ts";
import type { Prefix } from "./length_prefix.ts";
import { decodingPair } from "./pairs.ts";

/** The settings and the prefix may each say what is wrong with the options. */
export function messagesPair<T, E extends { message: string }>(
  settings: Settings | string,
  prefix: Prefix | undefined | string,
  read: ReadMessage<T, E>,
  refuse: Refuse<E>,
): ReadableWritablePair<Result<T, E>, Uint8Array> {
  return typeof prefix === "string"
    ? decodingPair(prefix, manyMessages(read), refuse)
    : decodingPair(settings, messagesBehind(prefix, read, explain), refuse);
}

function explain(error: { message: string }, bytes: Uint8Array): void {
  if (bytes.length === 1 && bytes[0] === 0) {
    error.message +=
      "; the message is empty, so it may be a byte of a length; see lengthPrefix";
  } else addHint(error, bytes);
}
