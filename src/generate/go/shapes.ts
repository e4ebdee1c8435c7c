// The table from which Go converts to and from the JSON form.

import { absentIndexOf, nullIndexOf } from "../../schema/node.ts";
import type { Declaration, DeclaredMember, Type, TypeUse } from "../model.ts";
import { literal } from "../text.ts";

/** The kinds that the switches of Go's JSON runtime know. A new kind must be added there before it is here. */
type ShapeKind =
  | ("uint" | "u64" | "int" | "i64" | "bool" | "float" | "date" | "enum")
  | ("string" | "bytes" | "bits" | "uuid" | "json" | "numbers")
  | ("record" | "tuple" | "array" | "map" | "dict" | "union" | "tagged")
  | ("optional" | "nullable" | "retired" | "same");

interface JsonShape {
  kind: ShapeKind;
  tag?: string;
  names?: readonly string[];
  parts?: number[];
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
      ...isChoice && { tag: body.tag },
      ...body.kind !== "tuple" &&
        { names: body.members.map(({ name }) => `${name}`) },
      parts: body.members.map(partOf),
    });
  }

  #ofSlot(
    { type, layout, isOptional, isNullable, fallback, refusesNull }: TypeUse,
  ): number {
    let part = this.#ofType(type);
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
    if ("item" in type) {
      return this.#add({ kind: "array", parts: [this.#ofSlot(type.item)] });
    }
    return this.#add({
      kind: type.kind,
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

function rowOf(shape: JsonShape): string {
  const literalOf = (value: unknown): string =>
    typeof value === "string" ? literal(value) : `${value}`;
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
