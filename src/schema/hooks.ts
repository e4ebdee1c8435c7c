// How the kinds that run a user's code do so, and what they do when it throws.

import { describeThrown } from "../core/errors.ts";
import { Reader } from "../wire/reader.ts";
import { Decoding, FAILED, type Failed, OWN_BYTES } from "./decoding.ts";
import { type Encoding, NOT_VALID, type Objection } from "./encoding.ts";
import type { Node } from "./node.ts";
import { isStackFull, isStackOverflow } from "./stack.ts";

export function runOnRead<Given, T>(
  { replay }: Decoding,
  hook: (value: Given) => T,
  value: Given,
): T {
  return replay ? replay.run(hook, value) : hook(value);
}

export function threwOnRead(
  decoding: Decoding,
  start: number,
  hook: string,
  cause: unknown,
): Failed {
  if (isStackOverflow(cause, decoding.depth) && isStackFull()) throw cause;
  const problem = `was refused by ${hook}: ${describeThrown(cause)}`;
  return decoding.fail(start, "value", problem, {
    kind: "invalid-value",
    cause,
  });
}

export function threwOnWrite(
  encoding: Encoding,
  hook: string,
  cause: unknown,
): false {
  if (isStackOverflow(cause, encoding.depth) && isStackFull()) throw cause;
  const message = encoding.survey
    ? NOT_VALID
    : `${hook} threw ${describeThrown(cause)}`;
  return encoding.fail({ kind: "invalid-value", message, cause });
}

/** For `validate`: writes a value, and if it is sound, has `check` judge it as it would be decoded. */
export function writeAndReview(
  encoding: Encoding,
  node: Node,
  value: unknown,
  check: (decoded: unknown) => readonly Objection[],
): boolean {
  const { writer } = encoding;
  const survey = encoding.survey!;
  const [start, issuesBefore] = [writer.position, survey.issues.length];
  if (!node.write(encoding, value)) return false;
  if (survey.issues.length > issuesBefore) return true;
  const bytes = writer.buffer.slice(start, writer.position);
  const decoding = new Decoding(
    new Reader(bytes, { ...OWN_BYTES, maxDepth: encoding.maxDepth }),
  );
  decoding.depth = encoding.depth;
  const decoded = node.read(decoding);
  return decoded === FAILED ||
    check(decoded).every((objection) => survey.note(objection));
}
