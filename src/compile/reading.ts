// Runs generated readers. If one gives up, the plain schema reads the same bytes from the same
// state, and finds the error. Hooks that ran already are answered from a log.

import { type Result, success } from "../core/result.ts";
import { readMessage } from "../schema/decode.ts";
import { FAILED } from "../schema/decoding.ts";
import type { SchemaDecodeError } from "../schema/errors.ts";
import { HookLog } from "../schema/hook_log.ts";
import type { Node, Steps } from "../schema/node.ts";
import { Cursor, decodingOf, type Read } from "./cursor.ts";

export function readStep(
  plain: Node,
  read: Read,
  hasHooks: boolean,
): Steps["read"] {
  return (decoding) => {
    const { reader, depth, elements, weight, fallbackRoom } = decoding;
    // The generated code does not look for padding.
    if (decoding.staysPlain || reader.settings.canonical) {
      return plain.read(decoding);
    }
    const { position, end } = reader;
    const hooks = decoding.replay = hasHooks ? new HookLog() : undefined;
    // If code inside tried again, giving up could take time for each level.
    decoding.staysPlain = true;
    try {
      const value = Cursor.takeOver(decoding, read);
      if (value !== FAILED) {
        decoding.staysPlain = false;
        decoding.replay = undefined;
        return value;
      }
    } catch {
      // The plain schema meets the same fault, and reports it.
    }
    Object.assign(reader, { position, end });
    Object.assign(decoding, { depth, elements, weight, fallbackRoom });
    decoding.trail = undefined;
    hooks?.rewind();
    return plain.read(decoding);
  };
}

/** `decode` without options. It makes no plain reader until it needs one, which is a third of a small message's time. */
export function wholeReader(
  plain: Node,
  read: Read,
  hasHooks: boolean,
): (bytes: Uint8Array) => Result<unknown, SchemaDecodeError> {
  return (bytes) => {
    const hooks = hasHooks ? new HookLog() : undefined;
    try {
      const cursor = new Cursor(bytes, undefined, hooks);
      const value = read(cursor);
      if (!cursor.hasGivenUp()) return success(value);
    } catch {
      // As above.
    }
    hooks?.rewind();
    const decoding = decodingOf(bytes, hooks);
    const value = readMessage(decoding, plain);
    return value === FAILED ? decoding.failure() : success(value);
  };
}
