// Schemas as the types that a statically typed language declares for them.

import { unwrap } from "../core/result.ts";
import { type Core, slotOf } from "../reflect/slot.ts";
import { jsonOfMessage } from "../reflect/json/to_json.ts";
import {
  childrenOf,
  type Layout,
  type Node,
  type NodeOf,
  type PlainKind,
} from "../schema/node.ts";
import { pack } from "../vector/pack.ts";
import { quoted } from "./text.ts";

export type Type =
  | { kind: PlainKind }
  /** `item` is such as "int16" or "float32". Neither language has a float16, so that is its bits. */
  | { kind: "typedArray"; item: string; isHalfFloat: boolean }
  | { kind: "array" | "set"; item: Slot }
  | { kind: "map" | "dict"; key: Type; value: Slot }
  | { kind: "declared"; declaration: Declaration };

/** A type, and what may stand in its place. */
export interface Slot {
  type: Type;
  layout: Layout;
  /** True if absent is a state of its own, which a fallback takes away. */
  isOptional: boolean;
  isNullable: boolean;
  fallback: { element: Uint8Array; json: string } | undefined;
}

/** A field, an item of a tuple or a case. */
export interface Member {
  name: string | number;
  layout: Layout;
  /** Undefined if it is retired. */
  slot: Slot | undefined;
}

export type Body =
  | { kind: "record" | "tuple" | "union" | "tagged"; members: Member[] }
  | { kind: "enum"; names: readonly string[]; unknown: number }
  /** A name for any other type. */
  | { kind: "holder"; slot: Slot }
  | { kind: "alias"; of: Declaration };

export interface Declaration {
  /** The schema's name, then the fields that lead here. */
  place: string[];
  /** Set if the schema has a name, and so is a message. Only a vector is one as it stands. */
  message: "vector" | "single" | undefined;
  /** True if only a namespace leads here. */
  isNested: boolean;
  body: Body;
}

/** A longer chain of lists and maps gets a name, as one that leads back to itself must. */
const MOST_SPELLED_OUT = 8;

/** Keeps the names of deep parts short. */
const LONGEST_PLACE = 6;

const CONTAINERS = ["array", "set", "map", "dict"];

/** The declarations for named schemas, those first, and then their parts. */
export function declarationsOf(schemas: Map<string, Node>): Declaration[] {
  return new Modeller().run(schemas);
}

class Modeller {
  readonly #declared = new Map<Core, Declaration>();
  /** Bodies are made in turn, since they may lead back to their declaration. */
  readonly #pending: [Declaration, () => Body][] = [];

  #isNested = false;

  run(schemas: Map<string, Node>): Declaration[] {
    // A namespace comes second, so that exporting one changes no other name.
    for (const isNested of [false, true]) {
      this.#isNested = isNested;
      this.#addSchemas(
        [...schemas].filter(([name]) => name.includes(".") === isNested),
      );
    }
    return this.#pending.map(([declaration]) => declaration);
  }

  #addSchemas(schemas: [string, Node][]): void {
    for (const [name, node] of schemas) {
      const { core, isOptional, isNullable, isRetired } = slotOf(node);
      if (isRetired) {
        throw new TypeError(
          `the schema ${quoted(name)} is retired, and has no values`,
        );
      }
      const of = this.#declared.get(core);
      const declaration = isOptional || isNullable || !needsDeclaration(core)
        ? this.#add(
          [name],
          () => ({ kind: "holder", slot: this.#slot(node, [name, "value"]) }),
        )
        : of
        ? this.#add([name], () => ({ kind: "alias", of }))
        : this.#declare(core, [name]);
      declaration.message = node.layout().form === "vector"
        ? "vector"
        : "single";
      // An alias is a message only if what it stands for is one.
      if (of && !isOptional && !isNullable && needsDeclaration(core)) {
        of.message ??= declaration.message;
      }
    }
    for (const [declaration, makeBody] of this.#pending) {
      declaration.body ??= makeBody();
    }
  }

  #add(place: string[], makeBody: () => Body): Declaration {
    const declaration = {
      place: [place[0]!, ...place.slice(1).slice(1 - LONGEST_PLACE)],
      isNested: this.#isNested,
    } as Declaration;
    this.#pending.push([declaration, makeBody]);
    return declaration;
  }

  #declare(core: Core, place: string[]): Declaration {
    const declaration: Declaration = this.#add(
      place,
      () => this.#body(core, declaration.place),
    );
    this.#declared.set(core, declaration);
    return declaration;
  }

  #body(core: Core, place: string[]): Body {
    const member = (name: string | number, node: Node): Member => ({
      name,
      layout: node.layout(),
      slot: slotOf(node).isRetired
        ? undefined
        : this.#slot(node, [...place, `${name}`]),
    });
    switch (core.kind) {
      case "enum":
        return {
          kind: "enum",
          names: core.names,
          unknown: core.names.indexOf(core.unknown!),
        };
      case "tuple":
        return {
          kind: "tuple",
          members: core.items.map((node, i) => member(i, node)),
        };
      case "record":
      case "union":
      case "tagged": {
        const members = "fields" in core ? core.fields : core.cases;
        return {
          kind: core.kind,
          members: members.map(({ name, node }) => member(name, node)),
        };
      }
      default:
        return {
          kind: "holder",
          slot: this.#slot(core, place, this.#spell(core, [...place, "item"])),
        };
    }
  }

  #slot(node: Node, place: string[], type?: Type): Slot {
    const { core, isOptional, isNullable, optional } = slotOf(node);
    const fallback = optional && fallbackOf(optional);
    return {
      type: type ?? this.#type(core, place),
      layout: core.layout(),
      isOptional: isOptional && !fallback,
      isNullable,
      fallback,
    };
  }

  #type(core: Core, place: string[]): Type {
    const declaration = this.#declared.get(core) ??
      (needsDeclaration(core) && this.#declare(core, place));
    return declaration
      ? { kind: "declared", declaration }
      : this.#spell(core, place);
  }

  #spell(core: Core, place: string[]): Type {
    switch (core.kind) {
      case "uint":
      case "u64":
      case "int":
      case "i64":
      case "bool":
      case "float":
      case "date":
      case "string":
      case "bytes":
      case "bits":
      case "uuid":
      case "json":
        return { kind: core.kind };
      case "typedArray":
        return {
          kind: "typedArray",
          item: core.type.replace(/Big|Clamped|Array/g, "").replace(
            "Float16",
            "Uint16",
          ).toLowerCase(),
          isHalfFloat: core.type === "Float16Array",
        };
      case "array":
      case "set":
        return { kind: core.kind, item: this.#slot(core.item, place) };
      case "map":
      case "dict":
        return {
          kind: core.kind,
          key: "key" in core
            ? this.#type(slotOf(core.key).core, [...place, "key"])
            : { kind: "string" },
          value: this.#slot(core.value, place),
        };
      case "enum":
      case "record":
      case "tuple":
      case "union":
      case "tagged":
        return this.#type(core, place);
      default:
        return core satisfies never;
    }
  }
}

function needsDeclaration(core: Core): boolean {
  let length = 0;
  for (
    let inner = core;
    CONTAINERS.includes(inner.kind);
    inner = slotOf(childrenOf(inner).at(-1)!).core
  ) {
    if (++length > MOST_SPELLED_OUT) return true;
  }
  return length === 0 &&
    (core.kind === "enum" || core.layout().form === "vector");
}

/** A fallback is kept as a message, and the generated code reads it as an element. */
function fallbackOf({ inner, fallback }: NodeOf<"optional">): Slot["fallback"] {
  if (!fallback) return;
  const message = fallback();
  const single = inner.layout().form === "vector"
    ? unwrap(pack([message]))
    : message;
  return {
    element: single.subarray(1),
    json: JSON.stringify(jsonOfMessage(inner, message)),
  };
}
