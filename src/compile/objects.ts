import { defineOwn } from "../schema/define_own.ts";
import type { Member, Node } from "../schema/node.ts";
import type { Program } from "./program.ts";

/** With more fields that may be absent, or more in all, there is too much to list. */
const MOST_LISTED = 3;
const WIDEST_LISTED = 24;

/**
 * Code that returns an object of the values `v0`, `v1` and so on. One literal is
 * several times faster than a store for each field.
 */
export function buildObject(
  program: Program,
  fields: readonly Member[],
): string {
  const all = [...fields.keys()].filter((i) =>
    fields[i]!.node.kind !== "retired"
  );
  const unsure = all.filter((i) => mayBeUndefined(fields[i]!.node));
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

  if (unsure.length <= (all.length <= WIDEST_LISTED ? MOST_LISTED : 1)) {
    return `return ${choice(all, unsure)};`;
  }
  return `if (${unsure.map(isPresent).join(" && ")}) return ${literal(all)};
    if (${unsure.map((i) => `v${i} === undefined`).join(" && ")}) return ${
    literal(all.filter((i) => !unsure.includes(i)))
  };
    const object = ${literal(all.filter((i) => i < unsure[0]!))};
    ${all.filter((i) => i >= unsure[0]!).map(store).join("")}
    return object;`;
}

function mayBeUndefined(node: Node): boolean {
  return node.kind === "lazy" || node.kind === "transform" ||
    node.kind === "optional" && !node.fallback ||
    "inner" in node && mayBeUndefined(node.inner);
}
