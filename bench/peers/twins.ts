// The same shapes in the peers' own schema languages.

import { z } from "zod";
import { type Node, nodeOf } from "../../src/schema/node.ts";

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
export const protoOf = (sets: { schema: unknown }[]) =>
  `syntax = "proto2";\n` +
  sets.map(({ schema }, i) => protoMessage(`Set${i}`, nodeOf(schema, "set")))
    .join("\n");

const zodTwins = new Map<Node, z.ZodType>();

/** Equal parts share a schema here too. */
export function zodTwin(node: Node): z.ZodType {
  if (!zodTwins.has(node)) zodTwins.set(node, newZodTwin(node));
  return zodTwins.get(node)!;
}

function newZodTwin(node: Node): z.ZodType {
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
    case "nullable":
      return zodTwin(node.inner).nullable();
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

/** The builders of TypeBox, whose schemas are JSON Schema. */
// deno-lint-ignore no-explicit-any
type TypeBox = any;

/** For Fastify and Elysia. `nullable` is the way that each takes fastest. */
export function typeBoxTwin(
  t: TypeBox,
  nullable: (inner: object) => object,
  node: Node,
): object {
  const of = (inner: Node) => typeBoxTwin(t, nullable, inner);
  switch (node.kind) {
    case "record":
      return t.Object(
        Object.fromEntries(
          node.fields.map(({ name, node }) => [name, of(node)]),
        ),
      );
    case "array":
      return t.Array(of(node.item));
    case "optional":
      return t.Optional(of(node.inner));
    case "nullable":
      return nullable(of(node.inner));
    case "string":
      return t.String();
    case "uint":
      return t.Number({ minimum: 0, multipleOf: 1 });
    case "bool":
      return t.Boolean();
    default:
      throw new Error(`No twin for ${node.kind}`);
  }
}
