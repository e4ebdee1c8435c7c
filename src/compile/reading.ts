// Runs generated readers, and goes back to the plain schema when they give up.

import { type Result, success } from "../core/result.ts";
import { readMessage } from "../schema/decode.ts";
import type { SchemaDecodeError } from "../schema/errors.ts";
import type { HookRunner } from "../schema/hooks.ts";
import { FAILED } from "../schema/decoding.ts";
import type { Node, Steps } from "../schema/node.ts";
import { Cursor, decodingOf } from "./cursor.ts";
import type { Read } from "./readers.ts";

/** One for each message that is being read, since a hook may decode another. */
const cursors: Cursor[] = [];
let busy = 0;

/** The cursor of the innermost message that is being read. */
export function runningCursor(): Cursor {
  return cursors[busy - 1]!;
}

function nextCursor(): Cursor {
  return cursors[busy] ??= new Cursor();
}

/** Gives the value or `FAILED`. */
function attempt(read: Read, cursor: Cursor): unknown {
  busy++;
  try {
    const value = read(cursor);
    return cursor.hasGivenUp() ? FAILED : value;
  } catch {
    return FAILED;
  } finally {
    busy--;
    cursor.close();
  }
}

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
    const cursor = nextCursor();
    const hooks = decoding.replay = hasHooks ? new HookLog() : undefined;
    // If code inside tried again, giving up could take time for each level.
    decoding.staysPlain = true;
    cursor.load(decoding);
    const value = attempt(read, cursor);

    reader.end = end;
    decoding.depth = depth;
    if (value !== FAILED) {
      reader.position = cursor.at;
      decoding.elements = cursor.elements;
      decoding.staysPlain = false;
      decoding.replay = undefined;
      return value;
    }
    reader.position = position;
    decoding.elements = elements;
    decoding.weight = weight;
    decoding.fallbackRoom = fallbackRoom;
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
    const cursor = nextCursor();
    const hooks = hasHooks ? new HookLog() : undefined;
    cursor.start(bytes, hooks);
    let value = attempt(read, cursor);
    if (value !== FAILED) return success(value);
    hooks?.rewind();
    const decoding = decodingOf(bytes, hooks);
    value = readMessage(decoding, plain);
    return value === FAILED ? decoding.failure() : success(value);
  };
}

/** Notes what each hook gave, so that none runs twice for one value when the message is read again. */
class HookLog implements HookRunner {
  readonly #outcomes: unknown[] = [];
  /** The next outcome to give again, once the log is rewound. */
  #next = -1;
  #hasThrown = false;

  rewind(): void {
    this.#next = 0;
  }

  run<T>(hook: (value: unknown) => T, value: unknown): T {
    const outcomes = this.#outcomes;
    if (this.#next >= outcomes.length) return hook(value);
    if (this.#next >= 0) {
      const outcome = outcomes[this.#next++];
      // No hook runs after one that threw.
      if (this.#hasThrown && this.#next === outcomes.length) throw outcome;
      return outcome as T;
    }
    try {
      const outcome = hook(value);
      outcomes.push(outcome);
      return outcome;
    } catch (thrown) {
      this.#hasThrown = true;
      outcomes.push(thrown);
      throw thrown;
    }
  }
}
