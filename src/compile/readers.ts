// Generates read steps. They take in place only what is plainly valid, and hand
// anything else to the schema's own step, which alone decides what is an error.

import { BYTES } from "../core/variant.ts";
import { missingField } from "../schema/field_reader.ts";
import { FAILED, type Input } from "../schema/input.ts";
import { MOST_RESERVED } from "../schema/kinds/array.ts";
import type { Member, Node, Steps } from "../schema/node.ts";
import { shortcutFor } from "./shortcuts.ts";
import { buildObject } from "./objects.ts";
import { Program } from "./program.ts";

export function recordReader(fields: readonly Member[]): Steps["read"] {
  const program = new Program();
  const missing = program.constant(missingField);
  const steps = fields.map(({ name, node }, i) =>
    readMember(
      program,
      node,
      i,
      program.constant(name),
      `${missing}(input, ${program.constant(node)})`,
    )
  );
  return vectorReader(
    program,
    `${steps.join("")}
    ${buildObject(program, fields)}
    ${leave(program, fields.length, "object")}`,
  );
}

export function tupleReader(items: readonly Node[]): Steps["read"] {
  const program = new Program();
  const { length } = items;
  const steps = items.map((node, i) =>
    readMember(
      program,
      node,
      i,
      `${i}`,
      `input.missing(${program.constant(node)})`,
    )
  );
  return vectorReader(
    program,
    `
    if (count < ${length} && !input.weigh(${length} - count)) return ${
      program.constant(FAILED)
    };
    ${steps.join("")}
    ${leave(program, length, `[${items.map((_, i) => `v${i}`)}]`)}`,
  );
}

export function arrayReader(item: Node): Steps["read"] {
  const program = new Program();
  return vectorReader(
    program,
    `
    const items = new Array(Math.min(count, ${MOST_RESERVED}));
    for (let i = 0; i < count; i++) {
      let item;
      ${readElement(program, item, "item", "true", "input.within(i, i)")}
      items[i] = item;
    }
    reader.position = at;
    return input.leave(outerEnd, items);`,
  );
}

function vectorReader(program: Program, body: string): Steps["read"] {
  return program.build(`function (input) {
    const reader = input.reader, outerEnd = reader.end, count = ${
    program.constant(enter)
  }(input);
    if (count < 0) return ${program.constant(FAILED)};
    const source = reader.source, window = reader.window, isSmall = source.length <= 64;
    // The shortcuts do not look for padding.
    const end = reader.settings.canonical ? 0 : reader.end;
    let at = reader.position, first = 0, next = 0;
    ${body}
  }`);
}

/** `input.enter`, with a shortcut for a nested vector that is small and plainly valid. */
function enter(input: Input): number {
  const { reader, depth } = input;
  const { source, end, settings, position: at } = reader;
  if (
    depth > 0 && depth < input.maxDepth && at + 3 < end &&
    source[at] === BYTES && !settings.canonical
  ) {
    let start = at + 2;
    let length = source[at + 1]!;
    if (length >= 0x80) length = (length ^ 0x80) << 8 | source[start++]!;
    const count = source[start]!;
    const elements = input.elements + count;
    if (
      length > 0 && length < 0x4000 && start + length <= end && count < 0x80 &&
      elements <= settings.maxElements
    ) {
      input.depth = depth + 1;
      input.elements = elements;
      reader.position = start + 1;
      reader.end = start + length;
      return count;
    }
  }
  return input.enter();
}

function leave(program: Program, length: number, value: string): string {
  return `reader.position = at;
    if (count > ${length} && !input.skip(${length}, count)) return ${
    program.constant(FAILED)
  };
    return input.leave(outerEnd, ${value});`;
}

/** Reads member `i` of a record or a tuple into `v${i}`. */
function readMember(
  program: Program,
  node: Node,
  i: number,
  step: string,
  missing: string,
): string {
  return `let v${i};
    ${
    readElement(
      program,
      node,
      `v${i}`,
      `${i} < count`,
      `input.within(${i}, ${step})`,
      missing,
    )
  }`;
}

function readElement(
  program: Program,
  node: Node,
  target: string,
  isPresent: string,
  failure: string,
  missing: string = "undefined",
): string {
  return `element: {
    if (${isPresent} && at + 1 < end) {
      first = source[at + 1];
      ${
    shortcutFor(program, node, (value) =>
      `{ ${target} = ${value}; at = next; break element; }`)
  }
    }
    reader.position = at;
    ${target} = ${isPresent} ? ${
    program.constant(node.read)
  }(input) : ${missing};
    if (${target} === ${program.constant(FAILED)}) return ${failure};
    at = reader.position;
  }`;
}
