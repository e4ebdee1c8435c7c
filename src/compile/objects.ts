// Code that makes objects, and takes them apart. For the JSON form that is all, and the tables do the rest.
// Without it, that form keeps 0.7 to 0.9 of its speed.

import { defineOwn } from "../schema/define_own.ts";
import {
  childrenOf,
  type Member,
  type Node,
  type NodeOf,
} from "../schema/node.ts";
import { type ObjectCode, tableOf } from "../schema/table/table.ts";
import { Program } from "./program.ts";

/** A lazy schema can make a new one each time, without end. */
const MOST_PARTS = 2 ** 14;

/** Gives the table of each record in a schema its code. It throws where the runtime refuses. */
export function generateObjectCode(root: Node): void {
  const records = recordsIn(root).filter((record) => !tableOf(record).code);
  const program = new Program();
  const codes = program.build<ObjectCode[]>(
    `[${records.map(({ fields }) => codeOf(program, fields))}]`,
  );
  records.forEach((record, i) => tableOf(record).code = codes[i]);
}

function recordsIn(root: Node): NodeOf<"record">[] {
  const parts = new Set([root]);
  for (const part of parts) {
    try {
      if (parts.size < MOST_PARTS) {
        childrenOf(part).forEach((child) => parts.add(child));
      }
    } catch {
      // A lazy schema that is not defined yet stays plain.
    }
  }
  return [...parts].filter((part) => part.kind === "record");
}

function codeOf(program: Program, fields: readonly Member[]): string {
  const keys = fields.map(({ name }) => program.key(name));
  const own = (key: string): string =>
    `Object.hasOwn(object, ${key}) ? object[${key}] : undefined`;
  const loads = keys.map((key, i) =>
    fields[i]!.name in Object.prototype ? own(key) : `object[${key}]`
  );
  // Engines answer the first question once, and it catches a polluted prototype.
  const ownLoads = keys.map((key) =>
    `${key} in Object.prototype ? ${own(key)} : object[${key}]`
  );
  return `{
    fieldsOf: (object) => object.constructor === Object ? [${loads}] : undefined,
    ownFieldsOf: (object) => object.constructor === Object && Object.getPrototypeOf(object) === Object.prototype ? [${ownLoads}] : undefined,
    make(values) {
      ${keys.map((_, i) => `const v${i} = values[${i}];`).join("")}
      ${buildObject(program, fields)}
    },
  }`;
}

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
