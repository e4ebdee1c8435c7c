// Generates write steps. Each field gets a property load and a call of its own,
// which engines can inline, where the plain steps share one of each.

import { isObject } from "../schema/kinds/record.ts";
import {
  absentIndexOf,
  type Member,
  type Node,
  type Steps,
} from "../schema/node.ts";
import { Program } from "./program.ts";

/** More optional fields give objects of so many shapes that loads by name thrash their cache. */
const MOST_OPTIONALS_BY_NAME = 6;

const property = (object: object, name: string): unknown =>
  object[name as never];

export function recordWriter(fields: readonly Member[]): Steps["write"] {
  const program = new Program();
  const optionals =
    fields.filter(({ node }) => node.kind === "optional").length;
  const members = fields.map(({ name, node }) => {
    const key = program.key(name);
    const load = optionals > MOST_OPTIONALS_BY_NAME
      ? `${program.constant(property)}(value, ${key})`
      : `value[${key}]`;
    // Every object inherits names such as `__proto__` and `toString`.
    const guard = name in Object.prototype
      ? `!Object.hasOwn(value, ${key}) ? undefined : `
      : "";
    return { node, load: guard + load, step: name };
  });
  return program.build(`function (output, value) {
    if (!${
    program.constant(isObject)
  }(value)) return output.mismatch("an object", value);
    ${writeMembers(program, members)}
  }`);
}

export function tupleWriter(
  items: readonly Node[],
  plain: Steps["write"],
): Steps["write"] {
  const program = new Program();
  return program.build(`function (output, value) {
    if (!Array.isArray(value) || value.length > ${items.length}) return ${
    program.constant(plain)
  }(output, value);
    ${
    writeMembers(
      program,
      items.map((node, i) => ({ node, load: `value[${i}]`, step: i })),
    )
  }
  }`);
}

export function arrayWriter(item: Node): Steps["write"] {
  const program = new Program();
  return program.build(`function (output, value) {
    if (!Array.isArray(value)) return output.mismatch("an array", value);
    const count = value.length, start = output.enter(count);
    if (start < 0) return false;
    let i = 0, member;
    try {
      while (i < count && (member = value[i], ${
    writeElement(program, item)
  })) i++;
    } catch (thrown) {
      output.threw(thrown);
    }
    return i < count ? output.within(i, i) : output.leave(start);
  }`);
}

function writeMembers(
  program: Program,
  members: { node: Node; load: string; step: string | number }[],
): string {
  const writes = members.map(({ node, load }, i) =>
    `member = ${load};
    if (!(${writeElement(program, node)})) break members;
    i = ${i + 1};`
  );
  return `const start = output.enter(${members.length});
    if (start < 0) return false;
    let i = 0, member;
    try {
      members: { ${writes.join("")} }
      if (i < ${members.length}) output.refused(member);
    } catch (thrown) {
      output.threw(thrown);
    }
    return i < ${members.length}
      ? output.within(i, ${
    program.constant(members.map(({ step }) => step))
  }[i])
      : output.leave(start);`;
}

/** An expression that writes `member`. */
function writeElement(program: Program, node: Node): string {
  const write = (node: Node) =>
    `${program.constant(node.write)}(output, member)`;
  if (
    node.kind !== "optional" || "inner" in node.inner ||
    node.inner.kind === "lazy"
  ) return write(node);
  return `member === undefined ? output.writer.header(${
    absentIndexOf(node.layout())
  }, 0, 0)
    : member === null ? ${write(node)} : ${write(node.inner)}`;
}
