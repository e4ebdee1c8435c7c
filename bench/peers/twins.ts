// The same shapes in the peers' own schema languages.

import { z } from "zod";
import { slotOf } from "../../src/reflect/slot.ts";
import { type Node, type NodeOf, nodeOf } from "../../src/schema/node.ts";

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

/** The messages `PayloadN`, and a service that echoes each. A field is called after its position. */
export function echoProtoOf(payloads: { schema: unknown }[]): string {
  function message(name: string, record: Node): string {
    const fields = (record as NodeOf<"record">).fields.map(({ node }, i) => {
      const { core } = slotOf(node);
      const item = core.kind === "array" ? slotOf(core.item).core : core;
      const scalar = PROTO_TYPES[item.kind];
      return `${scalar ? "" : message(`M${i}`, item)} ${
        core === item ? "optional" : "repeated"
      } ${scalar ?? `M${i}`} f${i} = ${i + 1};`;
    });
    return `message ${name} { ${fields.join("")} }`;
  }
  return `syntax = "proto2";
    ${
    payloads.map(({ schema }, i) =>
      message(`Payload${i}`, nodeOf(schema, "payload"))
    ).join("")
  }
    service Echo { ${
    payloads.map((_, i) => `rpc P${i} (Payload${i}) returns (Payload${i});`)
      .join("")
  } }`;
}

/** A value as the messages of `echoProtoOf` take it. */
export function byPosition(node: Node, value: never): unknown {
  const { core } = slotOf(node);
  if (value == null) return;
  if (core.kind === "array") {
    return (value as never[]).map((item) => byPosition(core.item, item));
  }
  if (core.kind !== "record") return value;
  return Object.fromEntries(
    core.fields.map((
      { name, node },
      i,
    ) => [`f${i}`, byPosition(node, value[name])]),
  );
}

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
