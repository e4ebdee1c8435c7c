// Runs generated readers. If one gives up, the plain schema reads the same bytes from the same state.

import { type Result, success } from "../core/result.ts";
import { DETACHED, readMessage, refuseInput } from "../schema/decode.ts";
import { type Decoding, FAILED, type Failed } from "../schema/decoding.ts";
import type { SchemaDecodeError } from "../schema/errors.ts";
import { readFastOrPlain } from "../schema/fast_or_plain.ts";
import type { HookLog } from "../schema/hook_log.ts";
import type { Node, Steps } from "../schema/node.ts";
import { Cursor, decodingOf, type Read } from "./cursor.ts";

type Decoded = Result<unknown, SchemaDecodeError>;

export function readStep(
  plain: Node,
  read: Read,
  hasHooks: boolean,
): Steps["read"] {
  function fast(decoding: Decoding, hooks: HookLog | undefined): unknown {
    const { reader, depth, elements, weight } = decoding;
    const { position, end } = reader;
    decoding.replay = hooks;
    // If code inside tried again, giving up could take time for each level.
    decoding.staysPlain = true;
    let value: unknown = FAILED;
    try {
      return value = Cursor.takeOver(decoding, read);
    } finally {
      if (value === FAILED) {
        Object.assign(reader, { position, end });
        Object.assign(decoding, { depth, elements, weight, unread: 0 });
        decoding.trail = decoding.headless = undefined;
      } else {
        decoding.staysPlain = false;
        decoding.replay = undefined;
      }
    }
  }
  return (decoding) =>
    // The generated code does not look for padding.
    decoding.staysPlain || decoding.settings.canonical
      ? plain.read(decoding)
      : readFastOrPlain(decoding, hasHooks, fast, plain.read);
}

/** `decode` without options. It makes no plain reader until it needs one, which is a third of a small message's time. */
export function wholeReader(
  plain: Node,
  read: Read,
  hasHooks: boolean,
): (bytes: Uint8Array) => Decoded {
  function fast(
    bytes: Uint8Array,
    hooks: HookLog | undefined,
  ): Decoded | Failed {
    const cursor = new Cursor(bytes, undefined, hooks);
    const value = read(cursor);
    return cursor.hasGivenUp() ? FAILED : success(value);
  }
  function again(bytes: Uint8Array, hooks: HookLog | undefined): Decoded {
    const decoding = decodingOf(bytes, hooks);
    const value = readMessage(decoding, plain);
    return value === FAILED ? decoding.failure() : success(value);
  }
  return (bytes) => {
    const { length } = bytes;
    const result = readFastOrPlain(bytes, hasHooks, fast, again);
    return bytes.length < length ? refuseInput(DETACHED) : result;
  };
}
