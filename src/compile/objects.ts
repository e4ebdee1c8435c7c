import { defineOwn } from "../schema/field_reader.ts";
import type { Member } from "../schema/node.ts";
import type { Program } from "./program.ts";

/** With more fields that may be absent, there are too many literals to list. */
const MOST_LISTED = 3;

/**
 * Code that makes `object` of the values `v0`, `v1` and so on. One literal is
 * several times faster than a store for each field.
 */
export function buildObject(
  program: Program,
  fields: readonly Member[],
): string {
  const all = [...fields.keys()].filter((i) =>
    fields[i]!.node.kind !== "retired"
  );
  const unsure = all.filter((i) =>
    "inner" in fields[i]!.node || fields[i]!.node.kind === "lazy"
  );
  const isPresent = (i: number) => `v${i} !== undefined`;

  function literal(present: number[]): string {
    const entries = present.map((i) => {
      const key = program.key(fields[i]!.name);
      return `${key[0] === '"' ? key : `[${key}]`}: v${i}`;
    });
    return `{ ${entries} }`;
  }

  function choice(present: number[], [i, ...later]: number[]): string {
    if (i === undefined) return literal(present);
    return `${isPresent(i)} ? ${choice(present, later)} : ${
      choice(present.filter((other) => other !== i), later)
    }`;
  }

  function store(i: number): string {
    const { name } = fields[i]!;
    const statement = name in Object.prototype
      ? `${program.constant(defineOwn)}(object, ${program.key(name)}, v${i})`
      : `object[${program.key(name)}] = v${i}`;
    return `if (${isPresent(i)}) ${statement};`;
  }

  if (unsure.length <= MOST_LISTED) {
    return `const object = ${choice(all, unsure)};`;
  }
  return `let object;
    if (${unsure.map(isPresent).join(" && ")}) object = ${literal(all)};
    else {
      object = ${literal(all.filter((i) => i < unsure[0]!))};
      ${all.filter((i) => i >= unsure[0]!).map(store).join("")}
    }`;
}
