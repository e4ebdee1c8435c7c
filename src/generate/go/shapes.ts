// The table from which Go converts to and from the JSON form.

import { absentIndexOf, nullIndexOf } from "../../schema/node.ts";
import {
  type ChoiceBody,
  type Declaration,
  type DeclaredMember,
  type EnumBody,
  type Type,
  type TypeUse,
  widthOf,
} from "../model.ts";
import { literal } from "../text.ts";
import { spreadLiteral, unitOf } from "./codecs.ts";

/** The kinds that the switches of Go's JSON runtime know. A new kind must be added there before it is here. */
type ShapeKind =
  | ("uint" | "u64" | "int" | "i64" | "bool" | "float" | "date" | "enum")
  | ("string" | "bytes" | "bits" | "uuid" | "json" | "numbers")
  | ("variant" | "byteString")
  | (
    | "record"
    | "tuple"
    | "array"
    | "map"
    | "dict"
    | "union"
    | "tagged"
    | "coded"
  )
  | ("optional" | "nullable" | "retired" | "same" | "spread");

/** A field's value as Go code, where it is no plain literal. */
interface Expression {
  code: string;
}

interface JsonShape {
  kind: ShapeKind;
  tag?: string;
  names?: readonly string[];
  codes?: Expression;
  parts?: number[];
  width?: number;
  unit?: Expression;
  spread?: Expression;
  absent?: number;
  null?: number;
  fallback?: string;
  isOpen?: true;
  refusesNull?: true;
}

export class Shapes {
  readonly #rows: string[] = [];
  readonly #positions = new Map<Declaration | string, number>();

  constructor(declarations: Declaration[]) {
    const real = declarations.filter(({ body }) => body.kind !== "alias");
    for (const declaration of real) {
      this.#positions.set(declaration, this.#rows.push("") - 1);
    }
    real.forEach((declaration, i) =>
      this.#rows[i] = this.#rowOfDeclaration(declaration)
    );
  }

  positionOf(declaration: Declaration): number {
    return this.#positions.get(declaration)!;
  }

  table(): string {
    const rows = this.#rows.map((row) => `\n\t${row},`).join("");
    return `var vvShapes = vvIndexed([]vvShape{${rows}${rows && "\n"}})`;
  }

  #rowOfDeclaration({ body }: Declaration): string {
    if (body.kind === "enum") {
      return rowOf({
        kind: "enum",
        names: body.names,
        ...codesOf(body),
        ...body.isOpen && { isOpen: true },
      });
    }
    if (body.kind === "holder") {
      return rowOf({ kind: "same", parts: [this.#ofSlot(body.slot)] });
    }
    if (body.kind === "alias") {
      throw new TypeError("An alias has no shape of its own");
    }
    const isChoice = "tag" in body;
    const partOf = ({ slot, layout }: DeclaredMember) =>
      slot
        ? this.#ofSlot(slot)
        : isChoice
        ? -1
        : this.#add({ kind: "retired", absent: absentIndexOf(layout) });
    return rowOf({
      kind: body.kind,
      ...isChoice && { tag: body.tag, ...codesOf(body) },
      ...body.kind !== "tuple" &&
        { names: body.members.map(({ name }) => `${name}`) },
      parts: body.members.map(partOf),
    });
  }

  #ofSlot(
    { type, layout, isOptional, isNullable, fallback, refusesNull, spread }:
      TypeUse,
  ): number {
    let part = this.#ofType(type);
    if (spread) {
      return this.#add({
        kind: "spread",
        parts: [part],
        spread: { code: spreadLiteral(spread) },
      });
    }
    if (isNullable) {
      part = this.#add({
        kind: "nullable",
        parts: [part],
        null: nullIndexOf(layout),
      });
    }
    if (!isOptional && !fallback) return part;
    return this.#add({
      kind: "optional",
      parts: [part],
      absent: absentIndexOf(layout),
      ...fallback && { fallback: fallback.json },
      ...refusesNull && { refusesNull },
    });
  }

  #ofType(type: Type): number {
    if (type.kind === "declared") return this.positionOf(type.declaration);
    if (type.kind === "typedArray") {
      return this.#add({
        kind: "numbers",
        tag: type.isHalfFloat ? "float16" : type.item,
      });
    }
    if (type.kind === "unknownCase") {
      return this.#add({
        kind: "array",
        parts: [this.#add({ kind: "variant" })],
      });
    }
    if ("item" in type) {
      return this.#add({ kind: "array", parts: [this.#ofSlot(type.item)] });
    }
    return this.#add({
      kind: type.kind,
      ..."form" in type && { width: widthOf(type.form) },
      ...type.kind === "date" && { unit: { code: unitOf(type.form) } },
      ..."key" in type &&
        { parts: [this.#ofSlot(type.key), this.#ofSlot(type.value)] },
    });
  }

  #add(shape: JsonShape): number {
    const row = rowOf(shape);
    if (!this.#positions.has(row)) {
      this.#positions.set(row, this.#rows.push(row) - 1);
    }
    return this.#positions.get(row)!;
  }
}

function codesOf({ codes }: ChoiceBody | EnumBody): Pick<JsonShape, "codes"> {
  const items = codes?.map((code) =>
    typeof code === "string" ? literal(code) : `uint64(${code})`
  );
  return items ? { codes: { code: `[]any{${items.join(", ")}}` } } : {};
}

function rowOf(shape: JsonShape): string {
  const literalOf = (value: unknown): string =>
    typeof value === "string"
      ? literal(value)
      : (value as Expression).code ?? `${value}`;
  const fields = Object.entries(shape).map(([name, value]) =>
    `${name}: ${
      Array.isArray(value)
        ? `[]${name === "names" ? "string" : "int"}{${
          value.map(literalOf).join(", ")
        }}`
        : literalOf(value)
    }`
  );
  return `{${fields.join(", ")}}`;
}
