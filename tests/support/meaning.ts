// Whether two versions of a schema take a message to mean the same. Only positions and codes count.

import { assertEquals } from "@std/assert";
import { slotOf } from "../../src/reflect/slot.ts";
import { fieldNodeOf, type Member, type Node } from "../../src/schema/node.ts";

// deno-lint-ignore no-explicit-any
type Value = any;

const own = (object: Value, name: string) =>
  Object.hasOwn(object, name) ? object[name] : undefined;

/** The elements of a vector's value, each with its schema. */
function partsOf(core: Node, value: Value): [Node, Value][] | undefined {
  const chosen = (cases: readonly Member[], name: string) =>
    cases.find((member) => member.name === name)!.node;
  switch (core.kind) {
    case "record":
      return core.fields.map(({ name, node }) => [node, own(value, name)]);
    case "tuple":
      return core.items.map((node, i) => [node, value[i]]);
    case "array":
    case "set":
      return [...value].map((item) => [core.item, item]);
    case "map":
    case "dict":
      // An object has an order of its own.
      return (core.kind === "map" ? [...value] : Object.entries(value))
        .sort(([a], [b]) => typeof a !== "string" ? 0 : a < b ? -1 : 1).map((
          [, item],
        ) => [core.value, item]);
    case "union":
      return [[chosen(core.cases, value.kind), value.value]];
    case "coded":
    case "tagged":
      return [[chosen(core.cases, value[core.tag]), value]];
  }
}

/** With `onlyValues`, what was written as absent may read as anything. */
export function assertSameMeaning(
  writer: unknown,
  written: Value,
  reader: unknown,
  read: Value,
  onlyValues = false,
): void {
  const [from, to] = [
    slotOf(fieldNodeOf(writer, "writer")),
    slotOf(fieldNodeOf(reader, "reader")),
  ];
  if (to.isRetired) return;
  if (from.isRetired || written == null) {
    if (!to.optional?.fallback && !onlyValues) {
      assertEquals(read ?? null, null, "Absent is read as a value");
    }
    return;
  }
  if ("cases" in from.core && "cases" in to.core) {
    const name = written["tag" in from.core ? from.core.tag : "kind"];
    const code = codeOf(from.core, name) ?? written.code;
    const known = nameOf(to.core, code);
    // What was passed on as unknown has no meaning to compare.
    if (codeOf(from.core, name) === undefined) return;
    assertEquals(
      read["tag" in to.core ? to.core.tag : "kind"],
      known ?? to.core.unknown,
    );
    if (known === undefined) return;
  }
  const [wrote, got] = [partsOf(from.core, written), partsOf(to.core, read)];
  if (wrote && got) {
    if (from.core.kind !== "record" && from.core.kind !== "tuple") {
      assertEquals(got.length, wrote.length);
    }
    got.slice(0, wrote.length).forEach((part, i) =>
      assertSameMeaning(...wrote[i]!, ...part, onlyValues)
    );
  } else if ("names" in from.core && "names" in to.core) {
    const code = codeOf(from.core, written) ?? written.code ?? written;
    assertEquals(
      read,
      nameOf(to.core, code) ?? (typeof code === "string" ? { code } : code),
    );
  } else if (from.core.kind === "string" && to.core.kind === "byteString") {
    assertEquals(read, new TextEncoder().encode(written));
  } else if (from.core.kind === "uint" && to.core.kind === "variant") {
    assertEquals(read, BigInt(written));
  } else assertEquals(read, written);
}

const namesOf = (core: Value): string[] =>
  core.names ?? core.cases.map(({ name }: Member) => name);
const codesOf = (core: Value): unknown[] =>
  core.codes ?? [...namesOf(core).keys()];
const codeOf = (core: Node, name: string) =>
  codesOf(core)[namesOf(core).indexOf(name)];
const nameOf = (core: Node, code: unknown) =>
  namesOf(core)[codesOf(core).indexOf(code)];
