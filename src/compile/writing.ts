// Runs generated writers. If one gives up, the plain schema writes the value again, and finds the error.

import type { Node, Steps } from "../schema/node.ts";
import { utf8Write } from "../wire/encode_utf8.ts";
import { DeferredStrings } from "./deferred_strings.ts";
import { Draft, type Write } from "./draft.ts";

/** After text that is not ASCII, so many messages are written without joining, since more of it is likely. */
const PAUSE = 256;

let idleDeferred: DeferredStrings | undefined;

export function writeStep(plain: Node, write: Write): Steps["write"] {
  let pause = 0;
  return (encoding, value) => {
    if (encoding.staysPlain) return plain.write(encoding, value);
    const { writer, depth } = encoding;
    const start = writer.position;
    // If code inside tried again, giving up could take time for each level.
    encoding.staysPlain = true;

    // A getter or a hook may encode another message meanwhile.
    const deferred = idleDeferred ?? new DeferredStrings();
    idleDeferred = undefined;
    let isWritten = false;
    try {
      // Node and Bun have a cheap call for each string.
      const isJoining = !utf8Write && (pause === 0 || --pause === 0);
      Draft.takeOver(encoding, write, value, isJoining ? deferred : undefined);
      isWritten = deferred.fill(writer.buffer);
      if (!isWritten) {
        pause = PAUSE;
        isWritten = deferred.rewrite(writer, start, depth === 0);
      }
    } catch {
      // The plain schema meets the same fault, and reports it.
    }
    deferred.clear();
    idleDeferred = deferred;

    encoding.staysPlain = !isWritten;
    if (isWritten) return true;
    writer.position = start;
    encoding.depth = depth;
    encoding.fault = encoding.trail = undefined;
    return plain.write(encoding, value);
  };
}
