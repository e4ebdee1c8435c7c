// A stream in which each message follows its length.

import type { Reader } from "../wire/reader.ts";
import {
  type Explain,
  type Framing,
  keptApart,
  manyMessages,
  type ReadMessage,
} from "./framing.ts";
import type { Prefix } from "./length_prefix.ts";
import type { Scanner } from "./scanner.ts";

/**
 * Gives a reader of the next message, or undefined until all of it has come. If the
 * prefix is refused or the input ends first, the reader is empty and has that fault.
 */
export function takeMessage(
  scanner: Scanner,
  prefix: Prefix,
): Reader | undefined {
  const { reader } = scanner;
  const { maxBytes: max } = reader.settings;
  const start = reader.position;
  reader.end = start + scanner.unscanned;
  const length = prefix.read(reader);
  if (length > max) {
    const problem = `is above maxBytes (${max}); is lengthPrefix right?`;
    reader.fail(start, `length ${length}`, problem, {
      kind: "limit-exceeded",
      limit: "maxBytes",
      max,
    });
  }
  const isWhole = length >= 0 && length <= max && reader.has(length, "frame");
  if (!isWhole && scanner.canResume) {
    reader.position = start;
    return;
  }
  const first = reader.position;
  const message = scanner.takeFrame(reader.position += isWhole ? length : 0);
  message.position = first;
  if (!isWhole) message.fault = reader.fault;
  return message;
}

/** Without a prefix they stand back to back, and `explain` may add to an error. */
export function messagesBehind<T, E extends { message: string }>(
  prefix: Prefix | undefined,
  read: ReadMessage<T, E>,
  explain?: Explain,
): Framing<T, E> {
  if (!prefix) return manyMessages(read, explain);
  return (scanner) => () => {
    const taken = scanner.isIdle ? undefined : takeMessage(scanner, prefix);
    if (!taken) return;
    const { fault, position, end } = taken;
    const message = keptApart(taken);
    const frameEnd = message.end;
    // An empty reader fails too, and so gives the fault of a prefix the form of this layer's errors.
    const outcome = read(message);
    if ("ok" in outcome) return outcome;
    if (fault) message.fault = fault;
    else if (message.fault!.kind === "truncated" && message.end === frameEnd) {
      message.fault!.message += position === end
        ? "; its frame is empty"
        : "; the message overruns its frame";
    }
    return outcome.failure();
  };
}
