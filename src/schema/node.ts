// What a schema is inside: frozen data, with a read and a write step beside it.
// Another instance of this package may have made it, so nothing here depends on a
// class or on a private symbol.

import { mustBe } from "../core/errors.ts";
import { BYTES, STRING, UINT } from "../core/variant.ts";
import { isOurs } from "../core/version.ts";
import type { Writer } from "../wire/writer.ts";
import type { Decoding, ReadSteps } from "./decoding.ts";
import type { WriteSteps } from "./encoding.ts";
import type { Trail } from "./errors.ts";
import type { Layout } from "./layout.ts";
import type { Schema } from "./types.ts";

/** The kinds that have no children and no settings. */
const PLAIN_KINDS = [
  "uint",
  "u64",
  "int",
  "i64",
  "bool",
  "float",
  "date",
  "string",
  "bytes",
  "bits",
  "uuid",
  "json",
] as const;

export type PlainKind = typeof PLAIN_KINDS[number];

export function isPlain(node: Shape): node is Shape & { kind: PlainKind } {
  return PLAIN_KINDS.includes(node.kind as PlainKind);
}

/** A field of a record, or a case of a union. */
export interface Member {
  readonly name: string;
  readonly node: Node;
}

/** Finds a name or a code among many, without a search. */
type Lookup = (key: unknown) => number | undefined;

/** What a union and a tagged share. */
export interface Choice {
  cases: readonly Member[];
  positionOf: Lookup;
  unknown: string | undefined;
  kept: symbol;
}

// `kept` is the key under which a value keeps what a newer schema added.
export type Shape =
  & Readonly<
    | { kind: PlainKind }
    | { kind: "typedArray"; type: TypedArrayName }
    | { kind: "storedAs"; scalar: StoredScalar; form: StoredForm }
    | { kind: "variant" }
    | { kind: "byteString" }
    | {
      kind: "enum";
      names: readonly string[];
      codes: readonly Code[];
      positionOf: Lookup;
      positionOfCode: Lookup;
      /** True if it was given as a list, so that its codes are positions. */
      isList: boolean;
      isOpen: boolean;
      /** True if its description had `unknown`, whose readers gave one name for every other code. */
      hadUnknown?: boolean;
    }
    | { kind: "record"; fields: readonly Member[]; kept: symbol }
    | { kind: "tuple"; items: readonly Node[]; kept: symbol }
    | { kind: "array"; item: Node }
    | { kind: "set"; item: Node }
    | { kind: "map"; key: Node; value: Node }
    | { kind: "dict"; value: Node }
    | Choice & { kind: "union" }
    | Choice & { kind: "tagged"; tag: string }
    | {
      kind: "coded";
      tag: string;
      cases: readonly Member[];
      codes: readonly Code[];
      positionOf: Lookup;
      positionOfCode: Lookup;
      unknown: string | undefined;
    }
    | {
      kind: SpreadKind;
      inner: Node;
      flat: boolean;
      /** The elements that each item or pair takes. It throws if `inner` does not suit. */
      width(): number;
      /** Throws, since it stands in a place that is no record's field. */
      refuse(role: string): never;
      /** What a record's table needs of it. It comes from here, so that other bundles do without it. */
      steps(): SpreadSteps;
    }
    // The fallback is a message of `inner`, made once lazy schemas are defined.
    | {
      kind: "optional";
      inner: Node;
      fallback: (() => Uint8Array) | undefined;
      /** True in a `partial`, where null never stands for absent. */
      isStrict: boolean;
    }
    | { kind: "nullable"; inner: Node }
    | { kind: "retired"; inner: Node }
    // `target` throws if its schema is not defined yet.
    | { kind: "lazy"; target(): Node }
    | {
      kind: "constrain";
      inner: Node;
      bounds: Bounds;
      message: string | undefined;
    }
    // `inner` is the graph's table, an array of its nodes.
    | { kind: "graph"; inner: Node }
    // `inner` is the `uint` that holds a position in that table.
    | { kind: "graphRef"; inner: Node }
    | { kind: "transform"; inner: Node; hooks: Hooks }
    | {
      kind: "refine";
      inner: Node;
      check: unknown;
      message: string | undefined;
      path: readonly (string | number)[];
    }
  >
  & {
    /** Set on a copy that `doc` made of `subject`. */
    readonly doc?:
      | { readonly text: string; readonly subject: Node }
      | undefined;
  };

export type Limit = number | bigint;

/** Inclusive. Those of a 64-bit integer are bigints. */
export interface Bounds {
  readonly min?: Limit;
  readonly max?: Limit;
  readonly minLength?: number;
  readonly maxLength?: number;
}

/** What stands on the wire for a name. */
export type Code = number | string;

export type StoredScalar = "float" | "int" | "i64" | "date";

export type StoredForm = "bits" | "bits32" | "cast" | NarrowCast | TimeUnit;

export type NarrowCast = `cast${32 | 16 | 8}`;

export type TimeUnit =
  | "seconds"
  | "milliseconds"
  | "microseconds"
  | "nanoseconds";

export type TypedArrayName = `${
  | `${"Int" | "Uint"}${8 | 16 | 32}`
  | `Big${"Int" | "Uint"}64`
  | `Float${16 | 32 | 64}`
  | "Uint8Clamped"}Array`;

export interface Hooks {
  decode(stored: unknown): unknown;
  encode(value: unknown): unknown;
}

/** Absent is a zero of a kind that the value never has: empty bytes, or 0. */
export function absentIndexOf({ index }: Layout): number {
  return index === UINT ? BYTES : UINT;
}

/** Null is a zero of the third kind. */
export function nullIndexOf({ index }: Layout): number {
  return index === STRING ? BYTES : STRING;
}

/** How one element is written and read. No step uses `this`. */
export interface Steps extends ReadSteps, WriteSteps {
  /** A compiled schema's own `decode`, for the default options. */
  readonly decodeWhole?: ((bytes: Uint8Array) => unknown) | undefined;
}

/** A schema as this package sees it. It can be passed wherever a `Schema` is asked for. */
export type Node = Shape & Steps & Schema<unknown, unknown> & {
  /** The schema that this one was compiled from. */
  readonly plain?: Node | undefined;
};

export type NodeOf<Kind> = Node & { kind: Kind };

/** A field whose elements stand in its record's own vector. */
export type Spread = NodeOf<SpreadKind>;

export type SpreadKind = "rest" | "counted" | "inline";

/** How a spread is read and written. Schemas have many shapes, so reading its settings there is slow. */
export interface SpreadSteps {
  readonly node: Spread;
  readonly isCounted: boolean;
  readonly isFlat: boolean;
  readonly isInline: boolean;
  readonly width: number;
  /** Has `read` take its share of the elements that are `left` for a vector of its own. The rest are then `unread`. */
  read(decoding: Decoding, left: number, read: Steps["read"]): unknown;
  /** Turns the nested vector that was just written at `start` into such elements, and returns how many those are. */
  spreadOut(writer: Writer, start: number): number;
  /** Which of them a fault lies in. */
  faultyElement(trail: Trail | undefined): number;
}

export function isSpread(node: Node): node is Spread {
  return "refuse" in node;
}

/** True for a record with a spread among its fields. */
export function hasSpread(node: Node): boolean {
  return node.kind === "record" &&
    node.fields.some((field) => isSpread(field.node));
}

/** Throws if it is no schema. `role` names it in the message. */
export function fieldNodeOf(schema: unknown, role: string): Node {
  if (!isSchema(schema)) throw new TypeError(mustBe(role, "a schema", schema));
  return schema;
}

/** The same for any place but a record's field, so it also refuses a spread. */
export function nodeOf(schema: unknown, role: string): Node {
  const node = fieldNodeOf(schema, role);
  if (isSpread(node)) node.refuse(role);
  return node;
}

/** The same for a place in which `retired` means nothing, such as an array's item. */
export function liveNodeOf(schema: unknown, role: string): Node {
  const node = nodeOf(schema, role);
  if (node.kind === "retired") throw new TypeError(`${role} cannot be retired`);
  return node;
}

/** It throws for a schema of another version, and for a kind that lacks its form. */
export function isSchema(value: unknown): value is Node {
  if (typeof value === "function" && "~advice" in value) {
    throw new TypeError(value["~advice"] as string);
  }
  return isOurs((value as Node | undefined)?.["~schema"], "schema");
}

/** The schema inside all wrappers. It stops at a lazy one. */
export function innermost(node: Node): Node {
  return "inner" in node ? innermost(node.inner) : node;
}

/** True if a schema may not know its layout yet. */
export function isBehindLazy(node: Node): boolean {
  return innermost(node).kind === "lazy";
}

/**
 * Looks through wrappers, for as long as `passes` says of each that it is one. A compiled or
 * documented copy has the kind of its original, and is passed first. It throws for a lazy
 * schema that is not defined yet or has no end.
 */
export function beneath(node: Node, passes: (node: Node) => unknown): Node {
  while (passes(node)) {
    // Asking for the layout overflows, and so throws, if there is no end.
    if (node.kind === "lazy") node.layout();
    node = node.plain ?? node.doc?.subject ?? childrenOf(node)[0]!;
  }
  return node;
}

export const isLazy = ({ kind }: Node): boolean => kind === "lazy";

/** A schema as a description has it: with its doc, or beneath all that a description leaves out. */
export type Stored = Exclude<
  Node,
  { kind: "lazy" | "transform" | "refine" }
>;

const NOT_STORED = ["lazy", "transform", "refine"];

/** It stops at a copy that `doc` made, which may be of any kind. So look at the result's `doc` before its kind. */
export function storedNode(schema: Node): Stored {
  schema.layout();
  return beneath(
    schema,
    ({ plain, doc, kind }) => plain || !doc && NOT_STORED.includes(kind),
  ) as Stored;
}

/** The schemas directly inside one, in wire order. */
export function childrenOf(node: Node): readonly Node[] {
  if ("fields" in node) return node.fields.map((field) => field.node);
  if ("cases" in node) return node.cases.map((member) => member.node);
  if ("items" in node) return node.items;
  if ("item" in node) return [node.item];
  if ("key" in node) return [node.key, node.value];
  if ("value" in node) return [node.value];
  if ("inner" in node) return [node.inner];
  return node.kind === "lazy" ? [node.target()] : [];
}
