import { describe, mustBe } from "../../core/errors.ts";
import { UINT } from "../../core/variant.ts";
import { ONE_OF_THE_CHOICES, positionsOf, readChoice } from "../codes.ts";
import { define, listMembers, vectorLayout } from "../define.ts";
import type { Keyed } from "../define_own.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import type { Encoding } from "../encoding.ts";
import { newKeptKey } from "../kept.ts";
import {
  type Choice,
  type Member,
  type Node,
  nodeOf,
  type Steps,
} from "../node.ts";
import type { Infer, InputOf, Schema } from "../types.ts";
import { isUnresolved } from "./lazy.ts";
import { isObject } from "./record.ts";
import { readUnknown, unknownFieldsOf, writeUnknown } from "./unknown_case.ts";

/** @internal */
type Cases = { readonly [name: string]: Schema<unknown, never> };

/** @internal */
type UnionOutput<C extends Cases> = {
  [Kind in keyof C]: [Infer<C[Kind]>] extends [never] ? never
    : { kind: Kind; value: Infer<C[Kind]> };
}[keyof C];

/** @internal */
type UnionInput<C extends Cases> = {
  [Kind in keyof C]: [Infer<C[Kind]>] extends [never] ? never
    : { readonly kind: Kind; readonly value: InputOf<C[Kind]> };
}[keyof C];

/** @internal */
type TaggedOutput<Tag extends string, C extends Cases> = {
  [Kind in keyof C]: [Infer<C[Kind]>] extends [never] ? never
    : Flat<{ [Key in Tag]: Kind } & Infer<C[Kind]>>;
}[keyof C];

/** @internal */
type TaggedInput<Tag extends string, C extends Cases> = {
  [Kind in keyof C]: [Infer<C[Kind]>] extends [never] ? never
    : { readonly [Key in Tag]: Kind } & InputOf<C[Kind]>;
}[keyof C];

/** @internal */
// deno-lint-ignore ban-types
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/**
 * A `{ kind, value }`, as a vector of the case's position and its value. Add
 * new cases at the end only. A retired case holds its place and is refused.
 * With `unknown`, a case that a newer schema added reads as that one, which must
 * be a record that needs no field. It keeps the case that it was, and is written back so.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Id = s.union({ serial: s.uint, email: s.string });
 * const vector = s.toVector(Id, { kind: "email", value: "a@example.com" });
 * assertEquals(vector, { ok: true, value: [1n, "a@example.com"] });
 * ```
 */
function union<C extends Cases>(
  cases: C,
  options?: { unknown?: NoInfer<keyof C & string> | undefined },
): Schema<UnionOutput<C>, UnionInput<C>> {
  return unionOf(choiceOf(cases, options?.unknown));
}

export function unionOf(choice: Choice): Schema<never, unknown> {
  return define(
    { kind: "union", ...choice },
    caseSteps(choice, {
      tag: "kind",
      expected: "an object with a kind and a value",
      write: (encoding, { node }, value) =>
        encoding.member(node, value, "value") || encoding.within(1, "value"),
      read: (decoding, { node }) => node.read(decoding),
      steps: ["value"],
      heldBy: (value) => (value as Keyed).value,
      valueOf: (kind, value) => ({ kind, value }),
    }),
  );
}

/**
 * One of several records, told apart by the property `tag`. Its bytes are those
 * of a {@linkcode union}.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Shape = s.tagged("type", { dot: s.record({}), circle: s.record({ radius: s.uint }) });
 * const shape = s.fromVector(Shape, [1, Uint8Array.of(1, 0, 7)]);
 * assertEquals(shape, { ok: true, value: { type: "circle", radius: 7 } });
 * ```
 */
export function tagged<
  const Tag extends string,
  C extends { readonly [name: string]: Schema<object, never> },
>(
  tag: Tag,
  cases: C,
  options?: { unknown?: NoInfer<keyof C & string> | undefined },
): Schema<TaggedOutput<Tag, C>, TaggedInput<Tag, C>> {
  if (typeof tag !== "string") {
    throw new TypeError(mustBe("tag", "a string", tag));
  }
  return taggedOf(tag, choiceOf(cases, options?.unknown));
}

export function taggedOf(tag: string, choice: Choice): Schema<never, unknown> {
  // A lazy case can be checked only once it is defined.
  const unchecked = new Set(
    choice.cases.filter((member) => !checkTaggedCase(tag, member, false)),
  );
  function nodeOfCase(member: Member): Node {
    if (unchecked.size > 0 && unchecked.has(member)) {
      checkTaggedCase(tag, member, true);
      unchecked.delete(member);
    }
    return member.node;
  }
  return define(
    { kind: "tagged", tag, ...choice },
    caseSteps(choice, {
      tag,
      expected: `an object with the property ${JSON.stringify(tag)}`,
      write: (encoding, member, value) =>
        nodeOfCase(member).write(encoding, value) || encoding.within(1),
      read: (decoding, member) => nodeOfCase(member).read(decoding),
      steps: [],
      heldBy: (value) => value,
      valueOf: (name, fields) => ({ [tag]: name, ...fields as object }),
    }),
  );
}

/** Throws unless a case is a record that leaves the tag free. False if it stopped at a lazy one. */
export function checkTaggedCase(
  tag: string,
  { name, node }: Member,
  resolves: boolean,
): boolean {
  if (node.kind === "lazy" && !resolves) return false;
  if (node.kind === "lazy" || node.kind === "refine") {
    const inner = node.kind === "lazy" ? node.target() : node.inner;
    return checkTaggedCase(tag, { name, node: inner }, resolves);
  }
  const isSound = node.kind === "retired" ||
    node.kind === "record" && node.fields.every((field) => field.name !== tag);
  if (isSound) return true;
  throw new TypeError(
    `case ${JSON.stringify(name)} must be a record with no field ${
      JSON.stringify(tag)
    }`,
  );
}

/** How a value names its case and holds the rest. */
interface CaseForm {
  tag: string;
  expected: string;
  write(encoding: Encoding, member: Member, value: object): boolean;
  read(decoding: Decoding, member: Member): unknown;
  /** The path from the value to what its case holds. */
  steps: string[];
  heldBy(value: object): unknown;
  valueOf(name: string, held: unknown): object;
}

/** For a value that names no case. `expected` says what a value looks like. */
export function refuseCase(
  encoding: Encoding,
  { tag, expected }: Pick<CaseForm, "tag" | "expected">,
  name: unknown,
  value: unknown,
): false {
  if (typeof name === "string") {
    encoding.invalid(
      `${describe(name)} is not a case of the union`,
      ONE_OF_THE_CHOICES,
    );
  } else encoding.mismatch(expected, value);
  if (!encoding.survey || !isObject(value)) return false;
  // A form shows the issue at the field that chooses the case.
  if (name === undefined) encoding.refused(name);
  else encoding.fault!.message = ONE_OF_THE_CHOICES;
  return encoding.within(-1, tag);
}

function choiceOf(schemas: object, unknown: string | undefined): Choice {
  const cases = listMembers(schemas, "case");
  for (const { name, node } of cases) {
    nodeOf(node, `case ${JSON.stringify(name)}`);
  }
  const positions = positionsOf(cases.map(({ name }) => name), "a union");
  const positionOf = (name: unknown) => positions.get(name);
  return { cases, positionOf, unknown, kept: newKeptKey() };
}

function caseSteps(
  { cases: members, positionOf, unknown, kept }: Choice,
  form: CaseForm,
): Steps {
  const otherwise = members[positionOf(unknown) ?? -1];
  if (unknown !== undefined && !otherwise) {
    throw new TypeError(mustBe("unknown", "one of the cases", unknown));
  }
  try {
    if (otherwise) unknownFieldsOf(otherwise);
  } catch (thrown) {
    // A lazy part that is not defined yet is checked on use.
    if (!isUnresolved(thrown)) throw thrown;
  }
  return {
    layout: vectorLayout,
    write(encoding, value) {
      const name: unknown = (value as Keyed | undefined)?.[form.tag];
      const position = positionOf(name) ?? -1;
      const member = members[position];
      if (!member || member.node.kind === "retired") {
        return refuseCase(encoding, form, name, value);
      }
      const start = encoding.enter(2);
      if (start < 0) return false;
      const outerCase = encoding.caseName;
      encoding.caseName = member.name;
      try {
        const held = member === otherwise && form.heldBy(value!);
        const newer = held ? encoding.keptIn(held, kept) : undefined;
        const isWritten = newer
          ? writeUnknown(encoding, member, held, newer)
          : encoding.writer.header(UINT, 0, position) &&
            form.write(encoding, member, value!);
        return isWritten && encoding.leave(start);
      } finally {
        encoding.caseName = outerCase;
      }
    },
    read(decoding) {
      const { position: start, end: outerEnd } = decoding.reader;
      const count = decoding.enter();
      if (count < 0) return FAILED;
      if (count !== 2) return decoding.wrongCount(start, count, 2);
      const caseStart = decoding.reader.position;
      const position = readChoice(
        decoding,
        members.length,
        "union case",
        otherwise !== undefined,
      );
      if (position < 0) return decoding.within(0);
      const member = members[position] ?? otherwise!;
      if (member.node.kind === "retired") {
        decoding.invalid(
          caseStart,
          `union case ${describe(member.name)}`,
          "is retired",
        );
        return decoding.within(0);
      }
      const outerCase = decoding.caseName;
      decoding.caseName = member.name;
      try {
        const held = position < members.length
          ? form.read(decoding, member)
          : readUnknown(decoding, member, kept, caseStart);
        return held === FAILED
          ? decoding.within(1, ...form.steps)
          : decoding.leave(outerEnd, form.valueOf(member.name, held));
      } finally {
        decoding.caseName = outerCase;
      }
    },
  };
}

// Without an export list, a declaration file would export the private types too.
export { union };
