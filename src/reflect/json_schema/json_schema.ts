// JSON Schema, draft 2020-12, for the JSON form.

import { mustBe } from "../../core/errors.ts";
import { unwrap } from "../../core/result.ts";
import { rangeOf } from "../../schema/bounds.ts";
import {
  isSpread,
  type Member,
  type Node,
  type NodeOf,
  nodeOf,
  storedNode,
} from "../../schema/node.ts";
import type { Range } from "../../schema/traits.ts";
import type { Json, Schema } from "../../schema/types.ts";
import { describe } from "../description/describe.ts";
import { rebuild, type Rebuilt } from "../description/from_description.ts";
import { Scope } from "../description/scope.ts";
import { type Core, readsAsEmpty, refusesNull, slotOf } from "../slot.ts";
import {
  type JsonObject,
  scalarSchema,
  variantSchema,
} from "./scalar_schemas.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";

export type Side = "input" | "output";

/**
 * The JSON Schema of what `toJson` gives, or with `io: "input"` of what `fromJson` takes.
 *
 * @example
 * ```ts
 * import { toJsonSchema } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(toJsonSchema(s.constrain(s.string, { maxLength: 80 })), {
 *   $schema: "https://json-schema.org/draft/2020-12/schema",
 *   type: "string",
 *   maxLength: 80,
 * });
 * ```
 *
 * @throws {TypeError} If it is given no schema, or a lazy one that is not defined yet.
 */
export function toJsonSchema(
  schema: Schema<unknown, never>,
  options?: { io?: "input" | "output" | undefined },
): Json {
  const { io = "output" } = options ?? {};
  if (io !== "input" && io !== "output") {
    throw new TypeError(mustBe("io", '"input" or "output"', io));
  }
  // A description has names for what is shared, recursive or very deep.
  const rebuilt = unwrap(
    rebuild(describe({ Root: nodeOf(schema, "schema") })),
  );
  const writer = new JsonSchemaWriter(rebuilt, "JSON Schema");
  const root = writer.message(rebuilt.schemas.get("Root")!, io, true);
  const $defs = writer.definitions();
  return {
    $schema: "https://json-schema.org/draft/2020-12/schema",
    ...root,
    ...Object.keys($defs).length > 0 && { $defs },
  };
}

export class JsonSchemaWriter {
  readonly #isOpenApi: boolean;
  readonly #names = new Map<Node, string>();
  readonly #scope = new Scope();
  readonly #keys = {
    input: new Map<Node, string>(),
    output: new Map<Node, string>(),
  };
  readonly #pending: [key: string, Node, Side][] = [];

  /** A named part is defined once for each side. In OpenAPI, the name of its input side ends in "Input". */
  constructor(
    { schemas, shared }: Rebuilt,
    document: "JSON Schema" | "OpenAPI",
  ) {
    this.#isOpenApi = document === "OpenAPI";
    for (const [name, node] of [...schemas, ...shared]) {
      const { core } = slotOf(node);
      const stored = storedNode(node);
      const isWorthAName = "names" in core ||
        core.layout().form === "vector";
      if (isWorthAName && !this.#names.has(stored)) {
        this.#names.set(stored, name);
      }
    }
  }

  /** A value that stands alone or in an array, where absent is null. */
  message(node: Node, side: Side, isInlined = false): JsonObject {
    return this.#slot(node, side, false, isInlined);
  }

  /** All that was referred to so far. */
  definitions(): JsonObject {
    const entries = [];
    // Defining one may add more.
    for (const [key, node, side] of this.#pending) {
      entries.push([key, this.#present(node, side, true)]);
    }
    return Object.fromEntries(entries);
  }

  #slot(
    node: Node,
    side: Side,
    canBeLeftOut: boolean,
    isInlined = false,
  ): JsonObject {
    const slot = slotOf(node);
    const { isOptional, isNullable, isRetired, optional } = slot;
    if (isRetired) return side === "input" ? {} : { type: "null" };
    const fallback = optional?.fallback &&
      jsonOfMessage(optional.inner, optional.fallback());
    const absentIsNull = side === "input"
      ? !refusesNull(optional)
      : fallback === undefined
      ? !canBeLeftOut
      : fallback === null;
    const present = this.#present(node, side, isInlined);
    // A named part has its own doc where it is defined.
    const { description: text, ...bare } = present as JsonObject & {
      description?: string;
    };
    const schema = {
      ...text !== undefined && { description: text },
      ...isNullable || isOptional && absentIsNull ||
          side === "input" && readsAsEmpty(slot)
        ? { anyOf: [bare, { type: "null" }] }
        : bare,
    };
    if (fallback === undefined) return schema;
    // Generators take a field with a default for one that is always there, which an input's is not.
    return this.#isOpenApi && side === "input"
      ? {
        ...schema,
        description: `${text ?? ""} Default: ${JSON.stringify(fallback)}.`
          .trimStart(),
      }
      : { ...schema, default: fallback };
  }

  /** The schema of a value that is neither absent nor null. */
  #present(schema: Node, side: Side, isInlined: boolean): JsonObject {
    const node = storedNode(schema);
    if (!isInlined && this.#names.has(node)) {
      const prefix = this.#isOpenApi ? "#/components/schemas/" : "#/$defs/";
      return { $ref: prefix + this.#keyOf(node, side) };
    }
    if (node.doc) {
      return {
        ...this.#present(node.doc.subject, side, false),
        description: node.doc.text,
      };
    }
    if (
      node.kind === "optional" || node.kind === "nullable" ||
      node.kind === "retired" || isSpread(node)
    ) return this.#present(node.inner, side, false);
    const { core, range, docs: [doc] } = slotOf(node);
    if (node.kind !== "constrain" || core.layout().form !== "vector") {
      return {
        ...this.#core(core, range, side),
        ...doc && { description: doc.text },
      };
    }
    return {
      ...this.#present(node.inner, side, false),
      ...sizeOf(core, range, side),
    };
  }

  #keyOf(node: Node, side: Side): string {
    let key = this.#keys[side].get(node);
    if (key === undefined) {
      // OpenAPI allows only these characters, and they need no escape in a reference.
      key = this.#scope.claim(
        this.#names.get(node)!.replace(/[^\w.-]/g, "_") +
            (this.#isOpenApi && side === "input" ? "Input" : "") || "_",
      );
      this.#keys[side].set(node, key);
      this.#pending.push([key, node, side]);
    }
    return key;
  }

  #core(core: Core, range: Range | undefined, side: Side): JsonObject {
    switch (core.kind) {
      case "record":
        return this.#object(core.fields, side);
      case "tuple":
        return this.#tuple(core.items, side);
      case "array":
      case "set":
        return { type: "array", items: this.message(core.item, side) };
      case "map":
        return {
          type: "array",
          items: { ...this.#tuple([core.key, core.value], side), minItems: 2 },
        };
      case "dict": {
        const object = {
          type: "object",
          additionalProperties: this.message(core.value, side),
        };
        return side === "input"
          ? { anyOf: [object, { type: "array", maxItems: 0 }] }
          : object;
      }
      case "union":
      case "tagged":
      case "coded": {
        const oneOf = core.cases.filter(({ node }) => node.kind !== "retired")
          .map((member) => this.#case(core, member, side));
        if (core.kind === "coded" && core.unknown !== undefined) {
          oneOf.push(unknownCase(core, side));
        }
        return oneOf.length === 0 ? { not: {} } : { oneOf };
      }
      default:
        return scalarSchema(core, range, side === "input");
    }
  }

  #object(fields: readonly Member[], side: Side): JsonObject {
    const live = fields.filter(({ node }) => !slotOf(node).isRetired);
    const required = live.filter(({ node }) => isRequired(node, side)).map((
      { name },
    ) => name);
    return {
      type: "object",
      properties: Object.fromEntries(
        live.map(({ name, node }) => [name, this.#slot(node, side, true)]),
      ),
      ...required.length > 0 && { required },
    };
  }

  #tuple(items: readonly Node[], side: Side): JsonObject {
    const minItems = side === "output"
      ? items.length
      : items.findLastIndex((item) => isRequired(item, side)) + 1;
    return {
      type: "array",
      ...items.length > 0 &&
        { prefixItems: items.map((item) => this.message(item, side)) },
      minItems,
      maxItems: items.length,
    };
  }

  #case(
    union: NodeOf<"union" | "tagged" | "coded">,
    { name, node }: Member,
    side: Side,
  ): JsonObject {
    const tag = union.kind !== "union" ? union.tag : "kind";
    const held = union.kind !== "union"
      ? this.message(node, side)
      : this.#object([{ name: "value", node }], side);
    const tagged = {
      type: "object",
      properties: {
        [tag]: { type: "string", const: name },
        ...held.properties as JsonObject,
      },
      required: [tag, ...held.required as string[] ?? []],
    };
    // Generators drop whatever stands beside a reference.
    const { $ref, ...beside } = held;
    return $ref
      ? { ...beside, allOf: [{ $ref }, tagged] }
      : { ...held, ...tagged };
  }
}

function unknownCase(
  { tag, codes, unknown }: NodeOf<"coded">,
  side: Side,
): JsonObject {
  const code: JsonObject = typeof codes[0] === "string"
    ? { type: "string" }
    : { type: "integer", minimum: 0, maximum: Number.MAX_SAFE_INTEGER };
  return {
    type: "object",
    properties: {
      [tag]: { type: "string", const: unknown! },
      code: { ...code, not: { enum: [...codes] } },
      elements: { type: "array", items: variantSchema(side === "input") },
    },
    required: [tag, "code", "elements"],
  };
}

function isRequired(node: Node, side: Side): boolean {
  const slot = slotOf(node);
  const { isOptional, isNullable, isRetired, optional } = slot;
  return side === "input"
    ? !isOptional && !isNullable && !isRetired && !readsAsEmpty(slot)
    : !isOptional || Boolean(optional!.fallback);
}

function sizeOf(
  { kind }: Core,
  range: Range | undefined,
  side: Side,
): JsonObject {
  const [low, high] = (range ?? rangeOf(kind, [])) as [number, number];
  const unit = kind === "dict" ? "Properties" : "Items";
  if (kind === "dict" && side === "input") {
    // The empty list that may stand for a dict has no properties to count.
    return {
      allOf: [{
        anyOf: [
          sizeOf({ kind } as Core, range, "output"),
          ...low > 0 ? [] : [{ type: "array" }],
        ],
      }],
    };
  }
  return {
    type: kind === "dict" ? "object" : "array",
    ...low > 0 && { [`min${unit}`]: low },
    ...high < Infinity && { [`max${unit}`]: high },
  };
}
