import { describe, mustBe } from "../../core/errors.ts";
import { UINT } from "../../core/variant.ts";
import { define, listMembers, vectorLayout } from "../define.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import type { Member, Node, Steps } from "../node.ts";
import type { Encoding } from "../encoding.ts";
import type { Infer, InputOf, Schema } from "../types.ts";
import { positionsOf, readChoice } from "./enum.ts";

// These types are not exported, so that a user's declaration file spells them out.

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
export function union<C extends Cases>(
  cases: C,
): Schema<UnionOutput<C>, UnionInput<C>> {
  const members = listMembers(cases, "case");
  return define(
    { kind: "union", cases: members },
    caseSteps(members, {
      tag: "kind",
      expected: "an object with a kind and a value",
      write: (encoding, { node }, value) =>
        encoding.member(node, value, "value") || encoding.within(1, "value"),
      read(decoding, { name: kind, node }) {
        const value = node.read(decoding);
        return value === FAILED ? decoding.within(1, "value") : { kind, value };
      },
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
): Schema<TaggedOutput<Tag, C>, TaggedInput<Tag, C>> {
  if (typeof tag !== "string") {
    throw new TypeError(mustBe("tag", "a string", tag));
  }
  const members = listMembers(cases, "case");
  // A lazy case can be checked only once it is defined.
  const unchecked = new Set(
    members.filter((member) => !checkTaggedCase(tag, member, false)),
  );
  function nodeOfCase(member: Member): Node {
    if (unchecked.size > 0 && unchecked.has(member)) {
      checkTaggedCase(tag, member, true);
      unchecked.delete(member);
    }
    return member.node;
  }
  return define(
    { kind: "tagged", tag, cases: members },
    caseSteps(members, {
      tag,
      expected: `an object with the property ${JSON.stringify(tag)}`,
      write: (encoding, member, value) =>
        nodeOfCase(member).write(encoding, value) || encoding.within(1),
      read(decoding, member) {
        const fields = nodeOfCase(member).read(decoding);
        return fields === FAILED
          ? decoding.within(1)
          : { [tag]: member.name, ...fields as object };
      },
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
    const inner = node.kind === "lazy" ? node.resolve() : node.inner;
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
}

function caseSteps(members: readonly Member[], form: CaseForm): Steps {
  const positions = positionsOf(members.map(({ name }) => name), "a union");
  return {
    layout: vectorLayout,
    write(encoding, value) {
      const name: unknown = value?.[form.tag as never];
      if (typeof name !== "string") {
        return encoding.mismatch(form.expected, value);
      }
      const position = positions.get(name) ?? -1;
      const member = members[position];
      if (!member || member.node.kind === "retired") {
        return encoding.invalid(`${describe(name)} is not a case of the union`);
      }
      const start = encoding.enter(2);
      if (start < 0) return false;
      encoding.writer.header(UINT, 0, position);
      return form.write(encoding, member, value!) && encoding.leave(start);
    },
    read(decoding) {
      const { position: start, end: outerEnd } = decoding.reader;
      const count = decoding.enter();
      if (count < 0) return FAILED;
      if (count !== 2) return decoding.wrongCount(start, count, 2);
      const caseStart = decoding.reader.position;
      const member =
        members[readChoice(decoding, members.length, "union case")];
      if (!member) return decoding.within(0);
      if (member.node.kind === "retired") {
        decoding.invalid(
          caseStart,
          `union case ${describe(member.name)}`,
          "is retired",
        );
        return decoding.within(0);
      }
      const value = form.read(decoding, member);
      return value === FAILED ? FAILED : decoding.leave(outerEnd, value);
    },
  };
}
