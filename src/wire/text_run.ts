// The element of an ASCII string below 128 characters is ASCII itself. So neighbouring ones can be
// joined and encoded in one call. On Deno and workerd that writes payloads of URLs up to 1.7 times as fast.

import { STRING } from "../core/variant.ts";
import type { Writer } from "./writer.ts";

/** A shorter string is written faster by a loop, and starts no run. */
const SHORTEST_JOINED = 40;

/** After text that is not ASCII, so many runs are not tried, since more of it is likely. */
const PAUSE = 256;

let pause = 0;
let headers: string[] | undefined;

/** Writes a string, or adds it to the run. Nothing else may be written before `endRun`. */
export function writeInRun(
  writer: Writer,
  text: string,
): boolean {
  const { length } = text;
  const joins = length < 0x80 &&
    (writer.run !== undefined ||
      length >= SHORTEST_JOINED && (pause === 0 || --pause === 0));
  // So that a run cannot fail, and each fault is blamed on its own field.
  if (!joins || !text.isWellFormed()) {
    return endRun(writer) && writer.string(text);
  }
  headers ??= Array.from(
    { length: 0x80 },
    (_, length) => String.fromCharCode(STRING, length),
  );
  writer.run = (writer.run ?? "") + headers[length]! + text;
  return true;
}

export function endRun(writer: Writer): true {
  return writer.run === undefined || writeRun(writer, writer.run);
}

function writeRun(writer: Writer, run: string): true {
  writer.run = undefined;
  if (writer.ascii(run)) return true;
  pause = PAUSE;
  // These slices would slow `string` down for all other text.
  for (let at = 2; at <= run.length; at += 2) {
    writer.longString(run.substring(at, at += run.charCodeAt(at - 1)));
  }
  return true;
}
