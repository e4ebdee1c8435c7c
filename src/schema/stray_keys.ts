// A validator such as zod's `object` passes unknown keys, and leaves them out of its output.
// We never use that output, so in a `json` such a key would go on unchecked.

import type { Keyed } from "./define_own.ts";
import type { Node } from "./node.ts";

type Path = (string | number)[];

/** The way to the first key in any `json` of a sound value that a validator's output lacks. */
export function strayKeyIn(
  node: Node,
  value: unknown,
  output: unknown,
): Path | undefined {
  if (typeof value !== "object" || !value || value === output) return;
  const inside = (key: string | number, child: Node): Path | undefined =>
    // A validator that does not list a field says nothing about it.
    key in Object(output)
      ? behind(
        key,
        strayKeyIn(child, (value as Keyed)[key], (output as Keyed)[key]),
      )
      : undefined;
  switch (node.kind) {
    case "json":
      return firstOf(
        Array.isArray(value) ? value.keys() : Object.keys(value),
        (key: string | number) =>
          Object.hasOwn(Object(output), key) ? inside(key, node) : [key],
      );
    case "record":
      return firstOf(node.fields, (field) => inside(field.name, field.node));
    case "tuple":
      return firstOf(node.items.entries(), ([i, item]) => inside(i, item));
    case "array":
      return firstOf((value as unknown[]).keys(), (i) => inside(i, node.item));
    case "dict":
      return firstOf(Object.keys(value), (key) => inside(key, node.value));
    case "set":
    case "map":
      return strayKeyInEntries(node, value as Map<unknown, unknown>, output);
    case "union":
    case "tagged":
    case "coded": {
      const name = (value as Keyed)["tag" in node ? node.tag : "kind"];
      const held = node.cases[node.positionOf(name) ?? -1]?.node;
      return held &&
        ("tag" in node
          ? strayKeyIn(held, value, output)
          : inside("value", held));
    }
    case "lazy":
      return strayKeyIn(node.target(), value, output);
    // The value of either has another shape than what is inside it.
    case "transform":
    case "graph":
      return;
    default:
      return "inner" in node
        ? strayKeyIn(node.inner, value, output)
        : undefined;
  }
}

/** A validator's copy of a Map or a Set has the entries in the same order. */
function strayKeyInEntries(
  node: Node & { kind: "set" | "map" },
  entries: Map<unknown, unknown>,
  output: unknown,
): Path | undefined {
  if (!(output instanceof Map || output instanceof Set)) return;
  const outputs = [...output.entries()];
  return firstOf([...entries.entries()].entries(), ([i, [key, value]]) => {
    const [outputKey, outputValue] = outputs[i] ?? [];
    return behind(
      i,
      node.kind === "set"
        ? strayKeyIn(node.item, key, outputKey)
        : behind("key", strayKeyIn(node.key, key, outputKey)) ??
          behind("value", strayKeyIn(node.value, value, outputValue)),
    );
  });
}

function firstOf<T>(
  parts: Iterable<T>,
  find: (part: T) => Path | undefined,
): Path | undefined {
  for (const part of parts) {
    const path = find(part);
    if (path) return path;
  }
}

function behind(
  step: string | number,
  path: Path | undefined,
): Path | undefined {
  return path && [step, ...path];
}
