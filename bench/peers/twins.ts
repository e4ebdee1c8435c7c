// The same shapes in the peers' own schema languages.

import { z } from "zod";
import { type Node, nodeOf } from "../../src/schema/node.ts";
import { recordSets } from "../data/record_sets.ts";

const PROTO_TYPES: Record<string, string> = {
  string: "string",
  uint: "uint32",
  int: "sint32",
  float: "double",
  bool: "bool",
};

function protoMessage(name: string, record: Node): string {
  if (record.kind !== "record") throw new Error(`${name} is no record`);
  const fields = record.fields.map(({ name: field, node }, i) => {
    const [label, item] = node.kind === "optional"
      ? ["optional", node.inner]
      : node.kind === "array"
      ? ["repeated", node.item]
      : ["required", node];
    // A double spares the peers their slow 64-bit integers.
    const scalar = field === "time" ? "double" : PROTO_TYPES[item.kind];
    const inner = `${name}F${i}`;
    const packed = label === "repeated" && scalar === "double"
      ? " [packed = true]"
      : "";
    return `${scalar ? "" : protoMessage(inner, item)}
      ${label} ${scalar ?? inner} ${field} = ${i + 1}${packed};`;
  });
  return `message ${name} { ${fields.join("")} }`;
}

/** The message `SetN` for each record set. */
export const proto = `syntax = "proto2";\n` +
  recordSets.map(({ schema }, i) =>
    protoMessage(`Set${i}`, nodeOf(schema, "set"))
  ).join("\n");

export function zodTwin(node: Node): z.ZodType {
  switch (node.kind) {
    case "record":
      return z.object(
        Object.fromEntries(
          node.fields.map((field) => [field.name, zodTwin(field.node)]),
        ),
      );
    case "array":
      return z.array(zodTwin(node.item));
    case "optional":
      return zodTwin(node.inner).optional();
    case "string":
      return z.string();
    case "uint":
      return z.int().nonnegative();
    case "int":
      return z.int();
    case "float":
      return z.number();
    case "bool":
      return z.boolean();
    default:
      throw new Error(`No twin for ${node.kind}`);
  }
}
