// What `compare` can find. Each says what changed, what follows, and, unless it
// is safe, the safe way.

import { describe } from "../../core/errors.ts";
import { showCode } from "../../schema/codes.ts";
import type { Code } from "../../schema/node.ts";

export interface Finding {
  severity: "safe" | "readers-first" | "breaking";
  message: string;
}

/** What a position holds. */
export type Role = "field" | "item" | "case" | "name";

const safe = (message: string): Finding => ({ severity: "safe", message });

const readersFirst = (change: string, refused: string): Finding => ({
  severity: "readers-first",
  message:
    `${change}. Old readers refuse ${refused}. Update every reader before any writer.`,
});

const breaking = (change: string, harm: string, way: string): Finding => ({
  severity: "breaking",
  message: `${change}. ${harm}. ${way}.`,
});

const REPLACE =
  "Keep the old field as retired(T), and append an optional one under another name";

export const found = {
  newSchema: safe("The schema is new. No bytes depend on it yet."),
  schemaGone: breaking(
    "The schema is gone",
    "Its messages can no longer be read",
    "Keep it exported while any exist",
  ),
  messageForm: breaking(
    "The message changes between a vector of its own and one inside another",
    "Each side misreads the other",
    "Keep the top level as it was, and put what may be absent in a field",
  ),
  tooDifferent: breaking(
    "The descriptions differ too much to compare in linear time",
    "Further changes go unseen",
    "Compare in smaller steps",
  ),
  unreadable: (side: string, reason: string): Finding =>
    breaking(
      `The description ${side} is unusable`,
      reason,
      "Write it again with describe",
    ),

  moved: (role: Role, from: number, to: number): Finding =>
    breaking(
      `The ${role} moves from position ${from} to ${to}`,
      `Only positions are on the wire, so its data is taken for another ${role}'s`,
      `Restore the order: append what is new, and keep the place of what is old${
        role === "name" ? "" : " with retired(T)"
      }`,
    ),
  /** `where` is such as "at position 2". */
  renamed: (role: Role, where: string, from: string): Finding =>
    safe(
      `The ${role} ${where} was ${
        describe(from)
      }. The bytes are the same, though JSON clients see the new name.`,
    ),
  renamedInJson: (role: Role, from: string): Finding =>
    breaking(
      `The ${role} was ${describe(from)}`,
      "JSON clients still send and expect that name",
      "Keep the name, or append a new one beside it",
    ),
  dropped: (role: Role, position: number): Finding =>
    breaking(
      `The ${role} at position ${position} is dropped`,
      role === "field" || role === "item"
        ? `Its data is lost, and the next new ${role} would be read from it`
        : "Old messages that hold it can no longer be read",
      role === "field" || role === "item"
        ? "Keep its place with retired(T)"
        : "Keep it, and stop writing it",
    ),
  appended: (role: Role): Finding =>
    safe(
      `The ${role} is new, and last. Both sides read messages with and without it.`,
    ),
  appendedRequired: (role: Role): Finding =>
    breaking(
      `The required ${role} is new`,
      "Old messages lack it, and fail with missing-field",
      "Make it optional(T), with a fallback if need be",
    ),
  appendedChoice: (role: Role): Finding =>
    readersFirst(`The ${role} is new`, "messages that hold it"),

  otherCode: (role: Role, from: Code, to: Code): Finding =>
    breaking(
      `The ${role} had the ${showCode(from)}, and has the ${showCode(to)}`,
      "Only codes are on the wire, so old messages are refused or misread",
      `Restore its code, and give another to a new ${role}`,
    ),
  codeGone: (role: Role, code: Code): Finding =>
    breaking(
      `The ${role} with the ${showCode(code)} is dropped`,
      "Old messages that hold it can no longer be read as such",
      "Keep it, and stop writing it",
    ),
  newCode: (role: Role): Finding =>
    safe(`The ${role} is new. Old readers take its code as unknown.`),
  newRetiredCode: safe("The code is new, and retired. Nobody writes it."),
  unknownCaseGone: breaking(
    "Unknown codes are no longer read",
    "Old messages that hold one are refused",
    "Keep reading them, and refuse them in your own code",
  ),
  newUnknownCase: readersFirst(
    "Unknown codes may now be written",
    "messages that hold one",
  ),
  newRest: safe(
    "The rest is new. Old readers skip its elements, and new ones read old messages with it empty.",
  ),
  newSpread: (kind: string): Finding =>
    breaking(
      `The ${kind} is new, and needs at least one element`,
      "Old messages lack it, and are refused",
      "Append an optional field, or a rest collection that may be empty",
    ),
  otherFlatItem: breaking(
    "A flat item gains or loses a field",
    "Nothing on the wire marks where an item ends, so each side misreads the other",
    "Keep the item as it was, and send the new one under another code",
  ),
  /** `part` is "It", or such as "Its case with the code 1". */
  otherInline: (part: string): Finding =>
    breaking(
      `${part} is inline, and gains or loses a field`,
      "Nothing on the wire marks where it ends, so each side misreads the other",
      "Keep it as it was, and append the field to the record around it, or send it under another code",
    ),
  newRawText: readersFirst(
    "The case is new, and has a byteString among the elements that old readers take for variants",
    "one that is not UTF-8",
  ),
  lengthInBytes: breaking(
    "Its maxLength counts bytes, and no longer characters",
    "Old messages with other scripts may be refused",
    "Drop the maxLength, and check the length in your own code",
  ),

  unretired: breaking(
    "A retired place is in use again",
    "Old messages still hold its former data",
    "Leave it retired, and append a new one",
  ),
  retired: safe(
    "It is retired. New readers skip it, and old readers take it as absent.",
  ),
  retiredRequired: readersFirst(
    "It is retired, where old readers need a value",
    "every new message",
  ),
  retiredAsOther: {
    severity: "readers-first",
    message:
      "It is retired as another type, whose mark of absence differs. Old readers refuse that mark, or take it for a value. " +
      "Give retired the schema that the field had, or update every reader before any writer.",
  } satisfies Finding,
  retiredCase: breaking(
    "The case is retired",
    "Old messages that hold it are refused",
    "Keep it until no such message is left",
  ),
  retiredMark: breaking(
    "The retired schema changes, and with it the mark of absence",
    "A reader from before the field was retired refuses that mark, or takes it for a value",
    "Give retired the schema that the field had",
  ),

  gains: (state: string): Finding =>
    readersFirst(`It may now be ${state}`, `messages in which it is`),
  loses: (state: string): Finding =>
    breaking(
      `It may no longer be ${state}`,
      "Old messages in which it is are refused",
      "Keep allowing that, and check it in your own code",
    ),
  absentOrNull: safe(
    "A missing element changes between absent and null. Both sides keep reading.",
  ),
  otherFallback: breaking(
    "Absent reads as another value than before",
    "Stored messages change their meaning, and the two sides read one message differently",
    "Keep the old fallback, and write the new value in your own code",
  ),
  refusesNull: breaking(
    "Null no longer stands for absent",
    "JSON clients that send it are refused",
    "Have them leave the key out, and then describe it again",
  ),
  takesNull: readersFirst(
    "Null may now stand for absent",
    "JSON that holds it",
  ),
  appendedInGraph: (role: Role): Finding => ({
    severity: "readers-first",
    message:
      `The ${role} is new, inside a graph. Old readers take it, but cannot write that graph again. Update every reader before any writer.`,
  }),

  opened: safe(
    "An unknown code reads as itself, and no longer as one of the names. The bytes are the same.",
  ),
  openedInJson: readersFirst(
    "An unknown code is now sent as itself, and no longer as one of the names",
    "JSON that holds one",
  ),

  unknownName: safe(
    "What an unknown position reads as has changed. Both sides keep reading.",
  ),
  sameBytes: (from: string, to: string): Finding =>
    safe(
      `It was ${from}, and is ${to}. The bytes are the same, though JSON clients may see a change.`,
    ),
  otherJson: (from: string, to: string): Finding =>
    breaking(
      `It was ${from}, and is ${to}`,
      "Its JSON has another form",
      REPLACE,
    ),
  loosened: readersFirst(
    "Its bounds are looser",
    "what lies outside the old ones",
  ),
  tightened: breaking(
    "Its bounds are tighter",
    "Old messages outside them are refused",
    "Keep the old bounds, and check the new ones in your own code",
  ),

  newRoute: (role: string): Finding =>
    safe(`The ${role} is new. No client depends on it yet.`),
  routeGone: (role: string): Finding =>
    breaking(
      `The ${role} is gone`,
      "Old clients still call it",
      "Keep it while any do",
    ),
  gainsGet: safe(
    "The route also takes GET. Deploy the server before clients that use it.",
  ),
  losesGet: breaking(
    "The route no longer takes GET",
    "Old clients get 405",
    'Keep method: "GET", or add another route',
  ),
  otherGuard(from?: string | null, to?: string | null): Finding {
    const [was, is] = [from, to].map((name) => name ? describe(name) : "none");
    return breaking(
      `Its guard was ${was}, and is ${is}`,
      to
        ? "Old callers may be refused, or others let in"
        : "Anybody may now call it",
      "If that is meant, describe it again",
    );
  },
  otherLimit: (limit: string, from: number, to: number): Finding =>
    to > from
      ? readersFirst(
        `Its ${limit} rises from ${from} to ${to}`,
        "messages above the old limit",
      )
      : breaking(
        `Its ${limit} falls from ${from} to ${to}`,
        "Messages above that are refused",
        "Keep the limit, or add another route",
      ),
  otherReply: breaking(
    "The route changes between an output and a stream",
    "Old clients cannot read its reply",
    "Add another route",
  ),
  partChanged: (how: "new" | "gone"): Finding =>
    breaking(
      `It is ${how}`,
      "One side sends or expects a message, and the other none",
      "Add another route or error",
    ),
  newError: {
    severity: "readers-first",
    message:
      "The error is new. Old clients see it only as http-status. Update every client before the server gives it.",
  } satisfies Finding,
  errorGone: safe(
    "The error is no longer declared here. Old clients just never see it.",
  ),
  otherStatus: (from: number, to: number): Finding =>
    breaking(
      `Its status was ${from}, and is ${to}`,
      "Old clients see it only as http-status",
      "Keep the status, or declare another error",
    ),

  mayBeNewGraph: {
    severity: "readers-first",
    message:
      "It is a graph, and the older description's format could not tell a graph from an array. " +
      "If it was an array, its numbers may now be misread as refs. If it was a graph already, describe it again.",
  } satisfies Finding,

  widened: (from: string, to: string): Finding =>
    readersFirst(`It widens from ${from} to ${to}`, `what ${from} cannot hold`),
  retyped: (from: string, to: string): Finding =>
    breaking(
      `It was ${from}, and is ${to}`,
      "Old messages may be refused or misread",
      REPLACE,
    ),
};
