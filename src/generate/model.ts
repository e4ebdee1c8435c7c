// Schemas as the types that a statically typed language declares for them.

import { unwrap } from "../core/result.ts";
import { BYTES } from "../core/variant.ts";
import { type Core, refusesNull, slotOf } from "../reflect/slot.ts";
import { jsonOfMessage } from "../json/json_maker.ts";
import type { Layout } from "../schema/layout.ts";
import {
  childrenOf,
  type Code,
  isPlain,
  type Node,
  type NodeOf,
  nodeOf,
  type PlainKind,
  type SpreadKind,
  type StoredForm,
  storedNode,
} from "../schema/node.ts";
import { string } from "../schema/kinds/string.ts";
import { isCollection } from "../schema/traits.ts";
import { pack } from "../vector/pack.ts";
import { type BoundsCheck, boundsOf } from "./bounds.ts";
import { quoted } from "./text.ts";

export type ScalarKind = PlainKind | "variant" | "byteString";

export type Type =
  /** A number or a time without a `form` is compact. */
  | { kind: ScalarKind; form?: StoredForm }
  /** What a `coded` reads any other code as. */
  | { kind: "unknownCase"; hasTextCode: boolean }
  /** `item` is such as "int16" or "float32". Neither language has a float16, so that is its bits. */
  | { kind: "typedArray"; item: string; isHalfFloat: boolean }
  | { kind: "array" | "set"; item: TypeUse }
  | { kind: "map" | "dict"; key: TypeUse; value: TypeUse }
  | { kind: "declared"; declaration: Declaration };

/** How a vector with no header lies in its record's. `width` is the elements of each item or pair. */
export interface SpreadUse {
  kind: SpreadKind;
  width: number;
  isFlat: boolean;
}

const INLINE: SpreadUse = { kind: "inline", width: 1, isFlat: false };

/** A type, and what may stand in its place. */
export interface TypeUse {
  type: Type;
  layout: Layout;
  /** True if absent is a state of its own, which a fallback takes away. */
  isOptional: boolean;
  isNullable: boolean;
  /** True if null in JSON does not stand for absent. */
  refusesNull: boolean;
  fallback: { element: Uint8Array; json: string } | undefined;
  bounds: BoundsCheck | undefined;
  /** Set for the table of a graph, and for a position in one. */
  graphPart: "graph" | "graphRef" | undefined;
  spread: SpreadUse | undefined;
  doc: string | undefined;
}

/** A field, an item of a tuple or a case. */
export interface DeclaredMember {
  name: string | number;
  layout: Layout;
  /** Undefined if it is retired. */
  slot: TypeUse | undefined;
}

export interface ChoiceBody {
  kind: "union" | "tagged" | "coded";
  members: DeclaredMember[];
  tag: string;
  /** Those of a `coded`. Its unknown case has none, and comes last. */
  codes: readonly Code[] | undefined;
  /** The position of the member that an unknown case is read as, or -1. */
  unknown: number;
}

export interface EnumBody {
  kind: "enum";
  names: readonly string[];
  /** Without them, positions are on the wire. */
  codes: readonly Code[] | undefined;
  isOpen: boolean;
}

export type DeclarationBody =
  | { kind: "record" | "tuple"; members: DeclaredMember[] }
  | ChoiceBody
  | EnumBody
  /** A name for any other type. */
  | { kind: "holder"; slot: TypeUse }
  | { kind: "alias"; of: Declaration };

export interface Declaration {
  /** The schema's name, then the fields that lead here. */
  place: string[];
  /** Set if the schema has a name, and so is a message. Only a vector is one as it stands. */
  message: "vector" | "single" | undefined;
  /** The schemas and the parts of routes that it stands for. */
  schemas: string[];
  doc: string | undefined;
  /** True if only a namespace or a route leads here. */
  isNested: boolean;
  body: DeclarationBody;
}

/** A longer chain of lists and maps gets a name, as one that leads back to itself must. */
const MOST_UNNAMED_LEVELS = 8;

/** Keeps the names of deep parts short. */
const LONGEST_PLACE = 6;

/** A record with none of its fields, as an element. */
export const EMPTY_RECORD: Uint8Array = /* @__PURE__ */ Uint8Array.of(
  BYTES,
  1,
  0,
);

/** The declarations for named schemas, those first, and then their parts. */
export function declarationsOf(
  schemas: Map<string, Node>,
  routeParts: Map<string, Node>,
): Declaration[] {
  return new Modeller().run(schemas, routeParts);
}

export function hasTextCodes({ codes }: ChoiceBody | EnumBody): boolean {
  return typeof codes?.[0] === "string";
}

/** The bits of a form's integer or float, or 0 for a compact one. */
export function widthOf(form: StoredForm | undefined): number {
  return form === undefined ? 0 : Number(/\d+/.exec(form) ?? 64);
}

/** By position. A retired member has none. */
export function slotsOf(body: DeclarationBody): (TypeUse | undefined)[] {
  return "members" in body
    ? body.members.map(({ slot }) => slot)
    : "slot" in body
    ? [body.slot]
    : [];
}

class Modeller {
  readonly #declared = new Map<Core, Declaration>();
  /** Bodies are made in turn, since they may lead back to their declaration. */
  readonly #pending: [Declaration, () => DeclarationBody][] = [];

  #isNested = false;

  /** The docs of named schemas, which their users do not repeat. */
  readonly #typeDocs = new Set<unknown>();

  run(
    schemas: Map<string, Node>,
    routeParts: Map<string, Node>,
  ): Declaration[] {
    const named = new Map<Node, Declaration>();
    // Namespaces and routes come second, so that exporting one changes no other name.
    for (const isNested of [false, true]) {
      this.#isNested = isNested;
      for (const [name, node] of schemas) {
        if (name.includes(".") === isNested) {
          named.set(storedNode(node), this.#addSchema(name, node));
        }
      }
      for (const [name, node] of isNested ? routeParts : []) {
        const known = named.get(storedNode(node));
        // A part that is exported by name needs no second one.
        if (known) known.schemas.push(name);
        else this.#addSchema(name, node);
      }
      for (const [declaration, makeBody] of this.#pending) {
        declaration.body ??= makeBody();
      }
    }
    return this.#pending.map(([declaration]) => declaration);
  }

  #addSchema(name: string, node: Node): Declaration {
    const { core, isOptional, isNullable, isRetired, range, docs } = slotOf(
      node,
    );
    if (isRetired) {
      throw new TypeError(
        `the schema ${quoted(name)} is retired, and has no values`,
      );
    }
    const isHeld = isOptional || isNullable || range || !needsDeclaration(core);
    const of = isHeld ? undefined : this.#declared.get(core);
    const declaration = isHeld
      ? this.#add(
        [name],
        () => ({
          kind: "holder",
          slot: { ...this.#slot(node, [name, "value"]), doc: undefined },
        }),
      )
      : of
      ? this.#add([name], () => ({ kind: "alias", of }))
      : this.#declare(core, [name]);
    declaration.message = node.layout().form === "vector" ? "vector" : "single";
    declaration.schemas.push(name);
    declaration.doc = docs[0]?.text;
    if (!isHeld) this.#typeDocs.add(docs[0]);
    // An alias is a message only if what it stands for is one.
    if (of) of.message ??= declaration.message;
    return declaration;
  }

  #add(place: string[], makeBody: () => DeclarationBody): Declaration {
    const declaration = {
      place: [place[0]!, ...place.slice(1).slice(1 - LONGEST_PLACE)],
      isNested: this.#isNested,
      schemas: [] as string[],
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

  #body(core: Core, place: string[]): DeclarationBody {
    const member = (name: string | number, node: Node): DeclaredMember => ({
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
          codes: core.isList ? undefined : core.codes,
          isOpen: core.isOpen,
        };
      case "tuple":
        return {
          kind: "tuple",
          members: core.items.map((node, i) => member(i, node)),
        };
      case "record":
        return {
          kind: "record",
          members: core.fields.map(({ name, node }) => member(name, node)),
        };
      case "union":
      case "tagged":
        return {
          kind: core.kind,
          members: core.cases.map(({ name, node }) => member(name, node)),
          tag: core.kind === "tagged" ? core.tag : "kind",
          codes: undefined,
          unknown: core.cases.findIndex(({ name }) => name === core.unknown),
        };
      case "coded": {
        const { tag, codes, unknown } = core;
        const members = core.cases.map(({ name, node }) => member(name, node));
        if (unknown !== undefined) {
          const hasTextCode = typeof codes[0] === "string";
          const slot = this.#slot(core, place, {
            kind: "unknownCase",
            hasTextCode,
          });
          members.push({ name: unknown, layout: core.layout(), slot });
        }
        const position = unknown === undefined ? -1 : codes.length;
        return { kind: "coded", members, tag, codes, unknown: position };
      }
      default:
        return {
          kind: "holder",
          slot: this.#slot(
            core,
            place,
            this.#inlineType(core, [...place, "item"]),
          ),
        };
    }
  }

  #slot(node: Node, place: string[], type?: Type): TypeUse {
    const slot = slotOf(node);
    const { core, isOptional, isNullable, optional, spread, docs } = slot;
    const fallback = optional && fallbackOf(optional);
    type ??= this.#type(core, place);
    // Each flat item lies in its array as an inline does in its record.
    if (spread?.flat && type.kind === "array") type.item.spread = INLINE;
    return {
      type,
      layout: core.layout(),
      isOptional: isOptional && !fallback,
      isNullable,
      refusesNull: refusesNull(optional),
      fallback,
      bounds: boundsOf(slot),
      graphPart: slot.graphPart,
      spread: spread &&
        { kind: spread.kind, width: spread.width(), isFlat: spread.flat },
      doc: docs.find((doc) => !this.#typeDocs.has(doc))?.text,
    };
  }

  #type(core: Core, place: string[]): Type {
    const declaration = this.#declared.get(core) ??
      (needsDeclaration(core) && this.#declare(core, place));
    return declaration
      ? { kind: "declared", declaration }
      : this.#inlineType(core, place);
  }

  #inlineType(core: Core, place: string[]): Type {
    if (isPlain(core)) return { kind: core.kind };
    switch (core.kind) {
      case "variant":
      case "byteString":
        return { kind: core.kind };
      case "storedAs":
        return { kind: core.scalar, form: core.form };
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
          key: this.#slot("key" in core ? core.key : nodeOf(string, "key"), [
            ...place,
            "key",
          ]),
          value: this.#slot(core.value, place),
        };
      case "enum":
      case "record":
      case "tuple":
      case "union":
      case "tagged":
      case "coded":
        return this.#type(core, place);
    }
  }
}

function needsDeclaration(core: Core): boolean {
  let length = 0;
  for (
    let inner = core;
    isCollection(inner.kind);
    inner = slotOf(childrenOf(inner).at(-1)!).core
  ) {
    if (++length > MOST_UNNAMED_LEVELS) return true;
  }
  return length === 0 &&
    (core.kind === "enum" || core.layout().form === "vector");
}

/** A fallback is kept as a message, and the generated code reads it as an element. */
function fallbackOf(
  { inner, fallback }: NodeOf<"optional">,
): TypeUse["fallback"] {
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
