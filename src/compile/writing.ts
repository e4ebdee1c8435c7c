// Runs generated writers, and goes back to the plain schema when they give up.

import type { Node, Steps } from "../schema/node.ts";
import { Draft } from "./draft.ts";
import { canJoin } from "./holes.ts";
import type { Write } from "./writers.ts";

/** After text that is not ASCII, so many messages are written without joining, since more of it is likely. */
const PAUSE = 64;

let idleDraft: Draft | undefined;
let running: Draft | undefined;

/** The draft of the innermost message that is being written. */
export function runningDraft(): Draft {
  return running!;
}

export function writeStep(plain: Node, write: Write): Steps["write"] {
  const joins = canJoin();
  let pause = 0;
  return (encoding, value) => {
    if (encoding.staysPlain) return plain.write(encoding, value);
    const { writer, depth } = encoding;
    const start = writer.position;
    // If code inside tried again, giving up could take time for each level.
    encoding.staysPlain = true;

    // A getter or a hook may encode another message meanwhile.
    const outer = running;
    const draft = running = idleDraft ?? new Draft();
    idleDraft = undefined;
    let isWritten = false;
    try {
      draft.load(encoding);
      draft.isJoining = joins && (pause === 0 || --pause === 0);
      write(draft, value);
      draft.store();
      isWritten = draft.holes.fill(writer.buffer);
      if (!isWritten) {
        pause = PAUSE;
        isWritten = draft.holes.rewrite(writer, start, depth === 0);
      }
    } catch {
      // The plain schema meets the same fault, and reports it.
    }
    draft.holes.clear();
    draft.close();
    idleDraft = draft;
    running = outer;

    encoding.staysPlain = !isWritten;
    if (isWritten) return true;
    writer.position = start;
    encoding.depth = depth;
    encoding.fault = encoding.trail = undefined;
    return plain.write(encoding, value);
  };
}
