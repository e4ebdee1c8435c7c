import { describe, mustBe } from "../core/errors.ts";
import { UINT } from "../core/variant.ts";
import { listMembers, scalar, schemaOf, vectorLayout } from "./codec.ts";
import { FAILED } from "./decoding.ts";
import type { Infer, InputOf, Members, Schema } from "./types.ts";

/** A boolean, as the integer 0 or 1. */
export const bool: Schema<boolean> = /* @__PURE__ */ scalar(
  UINT,
  (output, value) =>
    typeof value === "boolean"
      ? output.writer.header(UINT, 0, value ? 1 : 0)
      : output.mismatch("a boolean", value),
  (input) => {
    const position = input.choice(2, "bool");
    return position < 0 ? FAILED : position === 1;
  },
);

/**
 * One of the names, as its position. Add new names at the end only.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Role = s.enumOf(["guest", "admin"]);
 * assertEquals(s.toVector(Role, "admin"), { ok: true, value: [1n] });
 * ```
 */
export function enumOf<const Name extends string>(
  names: readonly Name[],
): Schema<Name, Name> {
  if (!Array.isArray(names)) {
    throw new TypeError(mustBe("names", "an array of strings", names));
  }
  const list: Name[] = [...names];
  const positions = positionsOf(list, "enumOf");
  return scalar(
    UINT,
    (output, value) => {
      if (typeof value !== "string") return output.mismatch("a string", value);
      const position = positions.get(value);
      return position === undefined
        ? output.invalid(`${describe(value)} is not a name of the enum`)
        : output.writer.header(UINT, 0, position);
    },
    (input) => list[input.choice(list.length, "enum position")] ?? FAILED,
  );
}

/** @internal */
export type UnionOutput<Cases extends Members> = {
  [Kind in keyof Cases]: [Infer<Cases[Kind]>] extends [never] ? never
    : { kind: Kind; value: Infer<Cases[Kind]> };
}[keyof Cases];

/** @internal */
export type UnionInput<Cases extends Members> = {
  [Kind in keyof Cases]: [Infer<Cases[Kind]>] extends [never] ? never
    : { readonly kind: Kind; readonly value: InputOf<Cases[Kind]> };
}[keyof Cases];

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
export function union<Cases extends Members>(
  cases: Cases,
): Schema<UnionOutput<Cases>, UnionInput<Cases>> {
  const members = listMembers(cases, "case");
  const positions = positionsOf(members.map(({ name }) => name), "union");
  return schemaOf({
    layout: vectorLayout,
    write(output, value) {
      const kind = (value as { kind?: unknown } | undefined)?.kind;
      if (typeof kind !== "string") {
        return output.mismatch("an object with a kind and a value", value);
      }
      const position = positions.get(kind) ?? -1;
      const codec = members[position]?.codec;
      if (!codec || codec.isRetired) {
        return output.invalid(`${describe(kind)} is not a case of the union`);
      }
      const start = output.enter(2);
      if (start < 0) return false;
      output.writer.header(UINT, 0, position);
      return output.member(codec, value!, "value")
        ? output.leave(start)
        : output.within(1, "value");
    },
    read(input) {
      const { position: start, end: outerEnd } = input.reader;
      const count = input.enter();
      if (count < 0) return FAILED;
      if (count !== 2) return input.wrongCount(start, count, 2);
      const caseStart = input.reader.position;
      const member = members[input.choice(members.length, "union case")];
      if (!member) return input.within(0);
      const { name: kind, codec } = member;
      if (codec.isRetired) {
        input.invalid(caseStart, `union case ${describe(kind)}`, "is retired");
        return input.within(0);
      }
      const value = codec.read(input);
      return value === FAILED
        ? input.within(1, "value")
        : input.leave(outerEnd, { kind, value } as UnionOutput<Cases>);
    },
  });
}

function positionsOf(names: unknown[], owner: string): Map<unknown, number> {
  const positions = new Map<unknown, number>();
  for (const name of names) {
    if (typeof name !== "string" || positions.has(name)) {
      throw new TypeError(
        mustBe(`a name in ${owner}`, "a unique string", name),
      );
    }
    positions.set(name, positions.size);
  }
  if (names.length === 0) {
    throw new TypeError(`${owner} needs at least one name`);
  }
  return positions;
}
