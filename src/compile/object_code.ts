// For the JSON form, generated code only takes objects apart and puts them together. The tables do the rest.

import {
  childrenOf,
  type Member,
  type Node,
  type NodeOf,
} from "../schema/node.ts";
import { type ObjectCode, tableOf } from "../schema/table/table.ts";
import { buildObject } from "./objects.ts";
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
